import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

interface RunningProcess {
  pid: number;
  command: string;
}

const PATIENCE_MS = 10_000;
const GIVE_UP_MS = 30_000;

/** Names the folder itself, not its path: a moved folder keeps the name, and a copy gets another. */
export async function instanceName(folder: string): Promise<string> {
  const { dev, ino } = await stat(folder, { bigint: true });
  return `warren-${createHash('sha256').update(`${dev}:${ino}`).digest('hex').slice(0, 16)}`;
}

function commandOf(pid: string): string {
  try {
    return readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ');
  } catch {
    return ''; // It has just ended.
  }
}

function runningProcesses(): RunningProcess[] {
  if (process.platform === 'linux') {
    const pids = readdirSync('/proc').filter((name) => /^\d+$/.test(name));
    return pids.map((pid) => ({ pid: Number(pid), command: commandOf(pid) }));
  }
  const listing = execFileSync('ps', ['-Aww', '-o', 'pid=,args='], { encoding: 'utf8', maxBuffer: Infinity });
  return listing.split('\n').map((line) => ({ pid: parseInt(line, 10), command: line.replace(/^\s*\d+\s+/, '') }));
}

function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
}

/**
 * Ends what a killed Warren left running on this folder. The caller holds the folder's lock. The pid in postmaster.pid
 * proves nothing, since another program may have it by now, so processes are recognised by their command lines.
 */
export async function clearLeftovers(instance: string, cluster: string): Promise<void> {
  const leader = new RegExp(`/bin/(postgres|initdb) .*cluster_name=${instance}\\b`);
  const isLeader = ({ command }: RunningProcess) => leader.test(command);
  const isWorker = ({ command }: RunningProcess) => command.startsWith(`postgres: ${instance}: `);

  const started = Date.now();
  for (;;) {
    const left = runningProcesses().filter((each) => isLeader(each) || isWorker(each));
    if (left.length === 0) break;
    const waited = Date.now() - started;
    if (waited > GIVE_UP_MS) {
      throw new Error(
        `An earlier PostgreSQL on ${cluster} will not end: process ${left.map(({ pid }) => pid).join()}.`,
      );
    }
    // SIGINT is the fast shutdown. Workers follow their postmaster, or notice by themselves that it is gone.
    if (waited < PATIENCE_MS) for (const { pid } of left.filter(isLeader)) signal(pid, 'SIGINT');
    else for (const { pid } of left) signal(pid, 'SIGKILL');
    await sleep(100);
  }
  // PostgreSQL would refuse to start if the pid in it now belongs to a zombie or to another program.
  await rm(path.join(cluster, 'postmaster.pid'), { force: true });
}
