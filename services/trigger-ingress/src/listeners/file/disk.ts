import { createHash } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import path from 'node:path';
import { getSystemErrorMessage } from 'node:util';
import { type FolderState, listenerLimits } from '@warren/contracts';
import { ListenerFault, type Surroundings } from '../listener.ts';

export type FileState = FolderState[string];

/** A place inside the allowed folders. `shown` keeps the links that `real` has followed. */
export interface Place {
  shown: string;
  real: string;
}

export const isMissing = (error: unknown): boolean =>
  ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');

export function diskFault(file: string, error: unknown): Error {
  const { errno } = error as NodeJS.ErrnoException;
  if (errno === undefined) return error as Error;
  const cause = isMissing(error) ? 'does not exist' : `cannot be read: ${getSystemErrorMessage(errno)}`;
  return new ListenerFault('FileError', `${JSON.stringify(file)} ${cause}.`);
}

/** A call to a dead mount never returns, and the trigger would go on looking healthy. */
export async function inTime<Result>(reading: Promise<Result>): Promise<Result> {
  const { promise: late, reject } = Promise.withResolvers<never>();
  const fault = new ListenerFault('Timeout', `The disk did not answer within ${listenerLimits.scanMs / 1000} s.`);
  const timer = setTimeout(reject, listenerLimits.scanMs, fault).unref();
  return Promise.race([reading, late]).finally(() => clearTimeout(timer));
}

export async function placeOf(given: string, { folders }: Surroundings): Promise<Place> {
  const real = await folders.resolve(given);
  return {
    real,
    shown: path.isAbsolute(given) ? path.resolve(given) : path.resolve(await folders.resolve('.'), given),
  };
}

export const statOf = ({ shown, real }: Place): Promise<Stats> =>
  stat(real).catch((error: unknown) => {
    throw diskFault(shown, error);
  });

export const stateOf = ({ size, mtime, ctime }: Stats): FileState => ({
  size,
  modifiedAt: mtime.toISOString(),
  changedAt: ctime.toISOString(),
});

export const describeFile = (file: string, state: FileState) => ({ name: path.basename(file), path: file, ...state });

/** Streams the file, so its size does not matter. */
export async function hashOf(file: string, algorithm: string, { folders, signal }: Surroundings): Promise<string> {
  try {
    // It may have been swapped for a link or a pipe since it was listed.
    const flags = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
    await using handle = await open(await folders.resolve(file), flags);
    if (!(await handle.stat()).isFile()) throw new ListenerFault('FileError', `${JSON.stringify(file)} is not a file.`);
    const hash = createHash(algorithm);
    for await (const chunk of handle.createReadStream({ autoClose: false })) {
      signal.throwIfAborted();
      hash.update(chunk as Buffer);
    }
    return hash.digest('hex');
  } catch (error) {
    throw diskFault(file, error);
  }
}
