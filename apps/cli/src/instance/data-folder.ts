import { randomBytes, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { isLocked, tryLock } from '@warren/local-postgres';
import { z } from 'zod';
import { codeOf, Failure } from '../failure.ts';
import { setting } from '../settings.ts';

const instanceSchema = z.object({
  url: z.url(),
  isAdminKeyStored: z.boolean(),
  /** Only the embedded database's. */
  databaseUrl: z.string().optional(),
});
export type Instance = z.infer<typeof instanceSchema>;

const KEY_MAKERS = {
  'admin-key': () => `wrn_${randomBytes(32).toString('base64url')}`,
  'encryption-key': () => randomBytes(32).toString('hex'),
};
type KeyName = keyof typeof KEY_MAKERS;

const RECORD = 'instance.json';

/** In a checkout it is at the root, so that npm finds the same instance from every folder. */
export const defaultDataFolder = (): string => path.resolve(setting('WARREN_CHECKOUT') ?? '.', '.warren');

/**
 * WARREN_DATA_DIR: the generated keys, and the record of the instance that runs on it.
 * Nothing here yields, so the record exists before the instance answers its first request.
 */
export class DataFolder {
  readonly path = path.resolve(setting('WARREN_DATA_DIR') ?? defaultDataFolder());

  file(name: KeyName | typeof RECORD | 'postgres'): string {
    return path.join(this.path, name);
  }

  /** `postgres` alone is no sign of one, since a restore that was refused leaves its lock there. */
  hasDatabase(): boolean {
    return fs.existsSync(path.join(this.file('postgres'), 'data'));
  }

  readKey(name: KeyName): string | undefined {
    if (!fs.existsSync(this.file(name))) return undefined;
    const key = fs.readFileSync(this.file(name), 'utf8').trim();
    if (!key) throw new Failure(`${this.file(name)} is empty. Restore it from a backup.`);
    return key;
  }

  /** Generates the key if there is none. Two processes that try at once get the same one. */
  ensureKey(name: KeyName): string {
    const existing = this.readKey(name);
    if (existing) return existing;
    const draft = this.writeDraft(`${KEY_MAKERS[name]()}\n`);
    try {
      // Unlike a rename, a link never replaces a file.
      fs.linkSync(draft, this.file(name));
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    } finally {
      fs.rmSync(draft);
    }
    this.sync();
    return fs.readFileSync(this.file(name), 'utf8').trim();
  }

  /** The record counts only while this process holds its lock, so one that kill -9 leaves behind misleads nobody. */
  record(instance: Instance): Disposable {
    const draft = this.writeDraft(`${JSON.stringify(instance)}\n`);
    const unlock = tryLock(draft);
    fs.renameSync(draft, this.file(RECORD));
    return { [Symbol.dispose]: () => unlock?.() };
  }

  runningInstance(): Instance | undefined {
    if (fs.existsSync(this.path) && !fs.statSync(this.path).isDirectory()) {
      throw new Failure(`${this.path} is not a folder. Set WARREN_DATA_DIR to one.`);
    }
    if (!isLocked(this.file(RECORD))) return undefined;
    return instanceSchema.parse(JSON.parse(fs.readFileSync(this.file(RECORD), 'utf8')));
  }

  private writeDraft(text: string): string {
    fs.mkdirSync(this.path, { recursive: true, mode: 0o700 });
    const draft = path.join(this.path, `.draft-${randomUUID()}`);
    fs.writeFileSync(draft, text, { mode: 0o600, flag: 'wx', flush: true });
    return draft;
  }

  /** A key must be on the disk before anything is encrypted with it. */
  private sync(): void {
    const descriptor = fs.openSync(this.path, 'r');
    fs.fsyncSync(descriptor);
    fs.closeSync(descriptor);
  }
}
