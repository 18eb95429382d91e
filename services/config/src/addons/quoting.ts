import { MASK } from './connection-string.ts';

const MOST_LENGTH = 300;

/** What another server or its client said, made fit for a message: one short line, without these secrets. */
export function quotable(text: string, secrets: readonly string[]): string {
  const masked = secrets
    .filter(Boolean)
    .reduce((rest, secret) => rest.replaceAll(secret, MASK), text)
    .replace(/(?<=:\/\/)[^\s/@]*@/g, `${MASK}@`);
  const line = masked.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return line.slice(0, MOST_LENGTH).toWellFormed().replace(/\.$/, '');
}

export function causeOf(error: unknown, signal: AbortSignal, secrets: readonly string[]): string {
  const { message, code, name } = error as NodeJS.ErrnoException;
  if (code === 'ECONNREFUSED') return 'nothing listens there';
  if (code === 'ENOTFOUND') return 'the name does not resolve';
  return signal.aborted ? 'it did not answer in time' : quotable(message || (code ?? name), secrets);
}
