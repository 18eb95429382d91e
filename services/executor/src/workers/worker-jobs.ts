import { Injectable } from '@nestjs/common';
import { Refusal } from '@warren/contracts';
import { BusError } from '@warren/messaging';
import type { Caller, JobOrder, Pending, WorkerTools } from '../nodes/node-type.ts';
import { StepFailure } from '../steps/step-failure.ts';
import { type JobRow, JobTable } from './job-table.ts';
import type { Line } from './line.ts';
import { Lines } from './lines.ts';
import { ReplyMasks } from './reply-masks.ts';
import type { Reply } from './reply.ts';

const SHORTEST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 60_000;

const isPassing = ({ code }: { code: string }) => code === 'Unavailable' || code === 'Timeout';

/** Pauses grow with the wait, so that a long outage does not fill the run's stream. */
function pauseBeforeSending({ timeoutMs }: JobOrder, { deadline }: JobRow): Pending {
  const waitedMs = timeoutMs - (deadline.getTime() - Date.now());
  const pauseMs = Math.min(Math.max(waitedMs / 4, SHORTEST_PAUSE_MS), LONGEST_PAUSE_MS);
  return { pendingUntil: new Date(Math.min(Date.now() + pauseMs, deadline.getTime())) };
}

function timedOut({ job, timeoutMs }: JobOrder, { fault }: JobRow): StepFailure {
  const message = `No worker answered ${job} within ${timeoutMs / 1000} s.`;
  return new StepFailure('Timeout', fault ? `${message} ${fault}` : message, { retryable: true });
}

/** Takes a `worker-job` step as far as it can go now. A crash between sending and noting that sends the job twice. */
@Injectable()
export class WorkerJobs implements WorkerTools {
  constructor(
    private readonly jobs: JobTable,
    private readonly lines: Lines,
    private readonly masks: ReplyMasks,
  ) {}

  async ask(caller: Caller, order: JobOrder): Promise<Reply | Pending> {
    const row = await this.jobs.order(caller, order);
    if (row.reply) return this.masks.reveal(caller.origin, row.reply);
    if (row.status === 'expired') throw timedOut(order, row);
    const line = this.lines.to({ organisationId: caller.origin.organisationId, addon: order.addon });
    if (Date.now() < row.deadline.getTime()) {
      return row.status === 'sent' ? { pendingUntil: row.deadline } : this.send(line, caller, order, row);
    }
    if (row.status === 'sent' && line.mayYetHear(row.token))
      return { pendingUntil: new Date(Date.now() + SHORTEST_PAUSE_MS) };
    await this.jobs.mark(row.token, 'expired');
    const last = await this.jobs.read(order.id);
    if (last.reply) return this.masks.reveal(caller.origin, last.reply);
    throw timedOut(order, last);
  }

  private async send(line: Line, caller: Caller, order: JobOrder, row: JobRow): Promise<Pending> {
    try {
      await line.send(caller, order, row);
    } catch (error) {
      if (!(error instanceof BusError || error instanceof Refusal || error instanceof StepFailure)) throw error;
      // An outage of Warren's own broker or services costs the step no attempt.
      if (isPassing(error) && (order.addon === null || error instanceof Refusal)) {
        await this.jobs.noteFault(
          caller.origin.organisationId,
          row.token,
          `It could not be sent: ${line.fault ?? error.message}`,
        );
        return pauseBeforeSending(order, row);
      }
      await this.jobs.mark(row.token, 'expired');
      if (error instanceof StepFailure) throw error;
      if (!isPassing(error)) throw new StepFailure(error.code, error.message);
      throw new StepFailure('ConnectionError', line.fault ?? error.message, { retryable: true });
    }
    await this.jobs.mark(row.token, 'sent');
    return { pendingUntil: row.deadline };
  }
}
