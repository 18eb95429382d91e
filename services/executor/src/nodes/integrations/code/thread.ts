import { once } from 'node:events';
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Pooled } from '../pool.ts';
import type { Job, Report } from './job.ts';

/** It is a .ts file beside the source, which Node runs as it is, and a .js file in a build. */
const ENTRY = new URL(`worker${extname(import.meta.url)}`, import.meta.url);
/** QuickJS looks at the clock only between two operations, and one operation can be very long. */
const GRACE_MS = 500;
/** Enough for QuickJS to meet its own, smaller, limit first. */
const STACK_MB = 64;

const KILLED: Report = { ending: { thrown: { message: '', stack: '' }, limit: 'time' }, logs: [], isBloated: true };

/** A worker thread that runs one job at a time. */
export class Thread implements Pooled {
  private isSound = true;
  private readonly worker = new Worker(ENTRY, {
    env: {},
    execArgv: [],
    stderr: true,
    resourceLimits: { stackSizeMb: STACK_MB },
  });

  private constructor() {
    // QuickJS prints a line when it runs out of memory, which does not belong in the service's log.
    this.worker.stderr.resume();
    const spoil = () => (this.isSound = false);
    this.worker.on('error', spoil).on('exit', spoil);
  }

  static async start(): Promise<Thread> {
    const thread = new Thread();
    await once(thread.worker, 'message');
    return thread;
  }

  async run(job: Job): Promise<Report> {
    const signal = AbortSignal.timeout(job.timeoutMs + GRACE_MS);
    this.worker.postMessage(job);
    const [report] = (await once(this.worker, 'message', { signal }).catch((error: unknown) => {
      if (signal.aborted) return [KILLED];
      throw error;
    })) as [Report];
    if (report.isBloated) this.isSound = false;
    return report;
  }

  isReusable(): boolean {
    return this.isSound;
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }
}
