import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type FileConfig,
  type FolderState,
  folderStateSchema,
  invalidInput,
  type JsonObject,
  listenerLimits,
} from '@warren/contracts';
import { z } from 'zod';
import type { Surroundings, Turn } from '../listener.ts';
import { fingerprintOf } from '../sources.ts';
import { afterChanges, type Change, settledChanges, withHash } from './changes.ts';
import { describeFile, hashOf, inTime, type Place, placeOf, stateOf, statOf } from './disk.ts';
import { type Scan, Scope } from './scope.ts';

const cursorSchema = z.object({
  /** Every file that has been reported, also by a poll that was given another path or pattern. */
  files: folderStateSchema.nullable().default(null),
  /** The watched path, if it is a file. */
  watchedFile: z.string().nullable().default(null),
  /** Of the last result of an operation other than `check_changes`. */
  fingerprint: z.string().nullable().default(null),
});
type Cursor = z.infer<typeof cursorSchema>;

export interface FilePollParts {
  settings: FileConfig;
  /** The state that the caller wants compared, in place of the stored one. */
  givenState?: FolderState;
  surroundings: Surroundings;
  turn: Turn;
  report: (fault: string) => Promise<void>;
}

const pick = (state: FolderState, files: string[]): FolderState => {
  const wanted = new Set(files);
  return Object.fromEntries(Object.entries(state).filter(([file]) => wanted.has(file)));
};

/** One run of the trigger's operation. */
export class FilePoll {
  private readonly cursor: Cursor;

  constructor(private readonly parts: FilePollParts) {
    this.cursor = cursorSchema.parse(parts.turn.cursor ?? {});
  }

  async run(): Promise<void> {
    const { settings, surroundings } = this.parts;
    const { operation } = settings;
    if (operation === 'get_file_info' || operation === 'get_file_hash') return this.inspectFile();
    const scope = await inTime(Scope.of(settings, surroundings));
    return operation === 'check_changes' ? this.checkChanges(scope) : this.listFiles(scope);
  }

  private async checkChanges(scope: Scope): Promise<void> {
    const { settings, givenState, surroundings, turn } = this.parts;
    const all = givenState ?? this.cursor.files ?? settings.previousState ?? {};
    const known = pick(all, scope.select(Object.keys(all)));
    const look = () => this.scan(scope, scope.root in known || scope.root === this.cursor.watchedFile);
    const settled = await settledChanges(known, look, settings, surroundings.signal);
    const found = await this.hashed(givenState ? settled : settled.slice(0, listenerLimits.changesPerRun), known);
    if (found.length === 0) return;

    const described = found.flatMap(({ file, kind, state }) =>
      kind ? [{ ...describeFile(file, state), relativePath: path.relative(scope.root, file), changeType: kind }] : [],
    );
    const triggeredFiles = described.filter(({ changeType }) =>
      settings.triggerOn.some((wanted) => wanted === 'any' || wanted === changeType),
    );
    const changes = { created: [], modified: [], deleted: [], ...Object.groupBy(described, (each) => each.changeType) };
    const currentState = afterChanges(known, found);
    const output = { hasChanges: true, triggeredFiles, changes, currentState };
    const cursor = givenState ? this.cursor : this.cursorWith(scope, currentState);
    await turn.store(cursor, triggeredFiles.length > 0 ? [{ output }] : []);
    if (settled.length > listenerLimits.changesPerRun && !givenState) turn.continueSoon();
  }

  private async listFiles(scope: Scope): Promise<void> {
    const { settings, turn } = this.parts;
    const found = await this.lookIfDue(async () => (await this.scan(scope)).files);
    if (!found) return;
    const listed = Object.entries(found.result).map(([file, state]): Change => ({ file, kind: 'created', state }));
    const currentState = afterChanges({}, await this.hashed(listed, {}));
    const files = Object.entries(currentState).map(([file, state]) => ({
      ...describeFile(file, state),
      relativePath: path.relative(scope.root, file),
    }));
    const isSnapshot = settings.operation === 'watch_directory';
    const output = { watchPath: scope.root, files, count: files.length, ...(isSnapshot && { currentState }) };
    const cursor = isSnapshot ? this.cursorWith(scope, currentState) : this.cursor;
    await turn.store({ ...cursor, fingerprint: found.fingerprint }, [{ output }]);
  }

  private async inspectFile(): Promise<void> {
    const { settings, surroundings, turn } = this.parts;
    const { operation, algorithm = 'sha256' } = settings;
    const place = await inTime(this.chosenFile());
    const found = place && (await this.lookIfDue(async () => stateOf(await statOf(place))));
    if (!found) return;
    const stats = await statOf(place);
    const output: JsonObject = {
      ...describeFile(place.shown, stateOf(stats)),
      createdAt: stats.birthtime.toISOString(),
      isDirectory: stats.isDirectory(),
      ...(operation === 'get_file_hash' && { algorithm, hash: await hashOf(place.shown, algorithm, surroundings) }),
    };
    await turn.store({ ...this.cursor, fingerprint: found.fingerprint }, [{ output }]);
  }

  /** Gives nothing to an automatic poll of a folder, whose callers name the file. */
  private async chosenFile(): Promise<Place | undefined> {
    const { settings, surroundings, turn } = this.parts;
    const root = await placeOf(settings.watchPath, surroundings);
    if (settings.filePath !== undefined) return placeOf(path.resolve(root.shown, settings.filePath), surroundings);
    if (!(await statOf(root)).isDirectory()) return root;
    if (!turn.request) return undefined;
    throw invalidInput([{ field: 'input.filePath', message: '`watchPath` is a folder, so a file must be named.' }]);
  }

  /** A caller always gets a result. An automatic poll gets one only if it is new, and has settled. */
  private async lookIfDue<Result>(look: () => Promise<Result>) {
    const { settings, surroundings, turn } = this.parts;
    const result = await look();
    const fingerprint = fingerprintOf([settings.operation, result]);
    if (turn.request) return { result, fingerprint };
    if (fingerprint === this.cursor.fingerprint) return undefined;
    await sleep(settings.settleSeconds * 1000, undefined, { signal: surroundings.signal });
    return fingerprintOf([settings.operation, await look()]) === fingerprint ? { result, fingerprint } : undefined;
  }

  private async scan(scope: Scope, isKnownFile?: boolean): Promise<Scan> {
    const scan = await inTime(scope.scan(isKnownFile));
    for (const fault of scan.unreadable.values()) await this.parts.report(fault);
    return scan;
  }

  /** A file that cannot be read is left for a later poll. */
  private async hashed(changes: Change[], known: FolderState): Promise<Change[]> {
    const { settings, surroundings, report } = this.parts;
    if (!settings.algorithm) return changes;
    const hashed: Change[] = [];
    for (const change of changes) {
      try {
        hashed.push(await withHash(change, known[change.file], settings.algorithm, surroundings));
      } catch (error) {
        surroundings.signal.throwIfAborted();
        await report((error as Error).message);
      }
    }
    return hashed;
  }

  private cursorWith(scope: Scope, currentState: FolderState): Cursor {
    const stored = Object.entries(this.cursor.files ?? {});
    const replaced = new Set(scope.select(stored.map(([file]) => file)));
    const others = stored.filter(([file]) => !replaced.has(file)).slice(-listenerLimits.files);
    const watchedFile = scope.root in currentState ? scope.root : this.cursor.watchedFile;
    return { ...this.cursor, watchedFile, files: { ...Object.fromEntries(others), ...currentState } };
  }
}
