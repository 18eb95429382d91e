import { execFileSync } from 'node:child_process';

/** The resident memory of a process and all that it has started, in MB. */
export function residentMegabytes(root: number): number {
  const processes = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const kilobytesFrom = (top: number): number =>
    processes.reduce(
      (sum, [id = 0, parent, own = 0]) => sum + (id === top ? own : parent === top ? kilobytesFrom(id) : 0),
      0,
    );
  return kilobytesFrom(root) / 1024;
}
