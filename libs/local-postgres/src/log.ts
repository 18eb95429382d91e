import { readFile, rename } from 'node:fs/promises';

/** Each start begins a new log and keeps the one before, which may explain a crash. */
export async function rotateLog(logFile: string): Promise<void> {
  await rename(logFile, `${logFile}.previous`).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  });
}

/** An error that quotes PostgreSQL's own last words. */
export async function failure(what: string, logFile: string): Promise<Error> {
  const lines = (await readFile(logFile, 'utf8').catch(String)).trimEnd().split('\n');
  return new Error(`${what} The end of ${logFile}:\n${lines.slice(-8).join('\n')}`);
}
