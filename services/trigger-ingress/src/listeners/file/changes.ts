import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { FileConfig, FolderState } from '@warren/contracts';
import type { Surroundings } from '../listener.ts';
import { type FileState, hashOf } from './disk.ts';
import type { Scan } from './scope.ts';

/** A file that is still growing after so many waits is left to a later poll. */
const MOST_WAITS = 3;

export interface Change {
  file: string;
  /** `null` when only the stored state is behind, as after a `touch` of a file whose hash is compared. */
  kind: 'created' | 'modified' | 'deleted' | null;
  /** For a deleted file, the last that was known. */
  state: FileState;
}

const looksSame = (a: FileState, b: FileState) => a.size === b.size && a.modifiedAt === b.modifiedAt;
const hasHash = ({ hash }: FileState, algorithm: string) => hash?.length === HASH_LENGTHS[algorithm];
const HASH_LENGTHS: Record<string, number> = { md5: 32, sha1: 40, sha256: 64, sha512: 128 };

function isBelow(file: string, places: Map<string, string>): boolean {
  return places.has(file) || (file !== path.dirname(file) && isBelow(path.dirname(file), places));
}

function differences(known: FolderState, { files, unreadable }: Scan, algorithm?: string): Change[] {
  const present = Object.entries(files).flatMap(([file, state]): Change[] => {
    const before = known[file];
    if (!before) return [{ file, kind: 'created', state }];
    if (!looksSame(before, state)) return [{ file, kind: 'modified', state }];
    // A writer can set the time of modification back, but not that of the last change.
    const needsHash = algorithm && (before.changedAt !== state.changedAt || !hasHash(before, algorithm));
    return needsHash ? [{ file, kind: null, state }] : [];
  });
  const gone = Object.entries(known).filter(([file]) => !(file in files) && !isBelow(file, unreadable));
  return [...present, ...gone.map(([file, state]): Change => ({ file, kind: 'deleted', state }))];
}

/** The changes that look the same in two scans, `settleSeconds` apart. No clock is compared with the disk's. */
export async function settledChanges(
  known: FolderState,
  look: () => Promise<Scan>,
  { settleSeconds, algorithm }: FileConfig,
  signal: AbortSignal,
): Promise<Change[]> {
  let earlier = await look();
  let changes = differences(known, earlier, algorithm);
  for (let waits = 1; changes.length > 0 && settleSeconds > 0; waits++) {
    await sleep(settleSeconds * 1000, undefined, { signal });
    const [before, now] = [earlier.files, await look()];
    changes = differences(known, now, algorithm);
    const settled = changes.filter(({ file }) => isDeepStrictEqual(before[file], now.files[file]));
    if (settled.length === changes.length || waits === MOST_WAITS) return settled;
    earlier = now;
  }
  return changes;
}

/** Adds the file's hash, which then decides whether it was modified. */
export async function withHash(
  change: Change,
  before: FileState | undefined,
  algorithm: string,
  surroundings: Surroundings,
): Promise<Change> {
  if (change.kind === 'deleted') return change;
  const hash = await hashOf(change.file, algorithm, surroundings);
  const state = { ...change.state, hash };
  if (!before || !hasHash(before, algorithm)) return { ...change, state };
  return { ...change, state, kind: before.hash === hash ? null : 'modified' };
}

export function afterChanges(known: FolderState, changes: Change[]): FolderState {
  const files = new Map(Object.entries(known));
  for (const { file, kind, state } of changes) {
    if (kind === 'deleted') files.delete(file);
    else files.set(file, state);
  }
  return Object.fromEntries(files);
}
