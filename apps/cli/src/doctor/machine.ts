import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import { codeOf } from '../failure.ts';
import type { DataFolder } from '../instance/data-folder.ts';
import { UNFINISHED_RESTORE } from '../instance/services.ts';
import { setting } from '../settings.ts';
import { fault, type Finding, ok, reasonOf, warning } from './finding.ts';

const LEAST_NODE = 24;
const GIB = 2 ** 30;

export function checkNode(): Finding {
  const { node } = process.versions;
  if (parseInt(node) >= LEAST_NODE) return ok('node', `Node ${node}.`);
  return fault('node', `Node ${node} is too old.`, `Run Warren on Node ${LEAST_NODE} or later.`);
}

const nearestExisting = (target: string): string =>
  fs.existsSync(target) ? target : nearestExisting(path.dirname(target));

export function checkFolder(folder: DataFolder): Finding {
  const check = 'data folder';
  const existing = nearestExisting(folder.path);
  const elsewhere = 'or set WARREN_DATA_DIR to another folder.';
  if (!fs.statSync(existing).isDirectory())
    return fault(check, `${existing} is not a folder.`, `Move it, ${elsewhere}`);
  try {
    fs.accessSync(existing, fs.constants.R_OK | fs.constants.W_OK | fs.constants.X_OK);
  } catch {
    return fault(check, `This user cannot write to ${existing}.`, `Change its owner, ${elsewhere}`);
  }
  if (existing !== folder.path) return ok(check, `${folder.path} is made at the first start.`);

  if (fs.existsSync(path.join(folder.path, UNFINISHED_RESTORE))) {
    return fault(check, `A restore into ${folder.path} did not finish.`, 'Run `warren restore` again, with --force.');
  }

  const [adminKey, encryptionKey] = [folder.file('admin-key'), folder.file('encryption-key')];
  if (folder.hasDatabase() && !setting('WARREN_ENCRYPTION_KEY') && !folder.readKey('encryption-key')) {
    const fix = 'Restore it from a backup, or set WARREN_ENCRYPTION_KEY. Stored secrets cannot be read without it.';
    return fault(check, `There is a database, but no ${encryptionKey}.`, fix);
  }
  const exposed = [adminKey, encryptionKey].filter((file) => fs.existsSync(file) && fs.statSync(file).mode & 0o077);
  if (exposed.length === 0) return ok(check, folder.path);
  return warning(check, 'Other users may read a key.', `chmod 600 ${exposed.join(' ')}`);
}

export function checkDisk(folder: DataFolder): Finding {
  const { bavail, bsize } = fs.statfsSync(nearestExisting(folder.path));
  const freeGib = (bavail * bsize) / GIB;
  const detail = `${freeGib.toFixed(1)} GiB are free for the data folder.`;
  if (freeGib >= 2) return ok('disk', detail);
  const fix = 'Make room, or lower WARREN_RETENTION_DAYS. PostgreSQL stops when its disk is full.';
  return (freeGib < 0.25 ? fault : warning)('disk', detail, fix);
}

/** `isOwn` says whether what listens there is this installation. */
export async function checkPort(host: string, port: number, isOwn: () => Promise<boolean>): Promise<Finding> {
  const address = `${host}:${port}`;
  const server = createServer();
  try {
    await once(server.listen({ host, port }), 'listening');
    await once(server.close(), 'close');
    return ok('port', `${address} is free.`);
  } catch (error) {
    if (codeOf(error) !== 'EADDRINUSE') return fault('port', reasonOf(error), 'Set PORT or HOST to another.');
    if (await isOwn()) return ok('port', `Warren listens on ${address}.`);
    return fault('port', `Another program listens on ${address}.`, 'Stop it, or set PORT to another.');
  }
}
