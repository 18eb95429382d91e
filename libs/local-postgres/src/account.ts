import { execFileSync } from 'node:child_process';
import { lchown, readdir, stat } from 'node:fs/promises';
import path from 'node:path';

/** Whom PostgreSQL runs as, when that is not the current user. */
export interface Account {
  uid: number;
  gid: number;
}

/** PostgreSQL refuses root, so root lends it the `nobody` account, which every system already has. */
export function borrowedAccount(): Account | undefined {
  if (process.geteuid?.() !== 0) return undefined;
  const idOfNobody = (flag: string) =>
    Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8', stdio: 'pipe' }));
  try {
    // macOS may print these as negative numbers, and Node takes only signed ones.
    return { uid: idOfNobody('-u') | 0, gid: idOfNobody('-g') | 0 };
  } catch (cause) {
    throw new Error(
      'PostgreSQL refuses to run as root, and there is no user "nobody". Start as another user, or set DATABASE_URL.',
      { cause },
    );
  }
}

/** Gives a folder of ours to the account. It may have been restored from a backup, or made by another user. */
export async function handOver(folder: string, account: Account | undefined): Promise<void> {
  if (!account || ((await stat(folder)).uid | 0) === account.uid) return;
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  for (const entry of entries) await lchown(path.join(entry.parentPath, entry.name), account.uid, account.gid);
  // Last, so that an interrupted handover is done again.
  await lchown(folder, account.uid, account.gid);
}
