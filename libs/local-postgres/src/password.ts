import { randomBytes } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';

export async function createPassword(file: string): Promise<string> {
  const password = randomBytes(24).toString('hex');
  await writeFile(file, `${password}\n`, { mode: 0o600, flush: true });
  return password;
}

export async function readPassword(file: string): Promise<string> {
  try {
    return (await readFile(file, 'utf8')).trim();
  } catch (cause) {
    throw new Error(`Cannot read the database's password. Restore ${file} from a backup.`, { cause });
  }
}
