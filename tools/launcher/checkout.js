import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

export function digest(parts) {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part).update('\0');
  return hash.digest('hex');
}

/** The clone's files, and what the launcher remembers about them. */
export class Checkout {
  constructor(root) {
    this.root = root;
  }

  path(...segments) {
    return path.join(this.root, ...segments);
  }

  /** The file's text, or nothing if there is no such file. */
  read(...segments) {
    try {
      return readFileSync(this.path(...segments), 'utf8');
    } catch (error) {
      if (error.code === 'ENOENT' || error.code === 'ENOTDIR') return undefined;
      throw error;
    }
  }

  /** Outside node_modules, because `npm ci` empties that while the lock is held. */
  stateFile(name) {
    mkdirSync(this.path('.launcher'), { recursive: true });
    return this.path('.launcher', name);
  }

  stamp(name) {
    return this.read('.launcher', name);
  }

  setStamp(name, value) {
    writeFileSync(this.stateFile(name), value);
  }

  clearStamp(name) {
    rmSync(this.stateFile(name), { force: true });
  }
}
