import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { getRunReply, runReplied, type RunReply } from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import { BUS, ServiceContext } from '@warren/runtime';
import type { Call } from '../../http/call.ts';
import { ReplyWait } from './reply-wait.ts';

const ASK_TIMEOUT_MS = 5000;
/** Callers wait longest when the executor is busiest, and their questions must not take its time from their runs. */
const ROUTINE_QUESTIONS_A_SECOND = 50;

/** The calls that wait at this replica for their runs' replies. */
@Injectable()
export class RunReplies implements OnModuleInit {
  /** A run has several if a caller repeats a call that is still waiting. */
  private readonly waits = new Map<string, ReplyWait[]>();
  private routine = { asked: 0, until: 0 };

  constructor(
    private readonly context: ServiceContext,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  get address(): string {
    return this.bus.address;
  }

  async onModuleInit(): Promise<void> {
    await this.bus.listen(runReplied, ({ runId, reply }) => {
      for (const wait of this.waits.get(runId) ?? []) {
        if (reply) wait.end(reply);
        else wait.askNow();
      }
    });
    this.context.stopping.addEventListener('abort', () => {
      for (const wait of [...this.waits.values()].flat()) wait.end();
    });
  }

  /** Has `accept` store the delivery, and waits for the run's reply for as long as the limit and the caller allow. */
  async awaitAfter(
    { deployment, response }: Call,
    runId: string,
    timeoutSeconds: number,
    accept: (replyTo?: string) => Promise<'accepted' | 'duplicate'>,
  ): Promise<RunReply | undefined> {
    if (timeoutSeconds === 0) {
      await accept();
      return undefined;
    }
    const wait = this.begin(deployment.organisationId, runId, timeoutSeconds * 1000);
    // Every answer closes the response too, so this also ends the wait of a delivery that is refused.
    response.once('close', () => wait.end());
    // A duplicate's notice went, or will go, to the replica that took the first call.
    if ((await accept(this.address)) === 'duplicate') wait.askNow();
    return wait.reply;
  }

  /** Begin before the delivery is stored, so that no notice can come too early. */
  begin(organisationId: string, runId: string, timeoutMs: number): ReplyWait {
    const wait = new ReplyWait(timeoutMs, (isRoutine) =>
      isRoutine && !this.mayAskRoutinely() ? Promise.resolve(null) : this.ask(organisationId, runId),
    );
    this.waits.set(runId, [...(this.waits.get(runId) ?? []), wait]);
    void wait.reply.then(() => {
      const others = this.waits.get(runId)?.filter((other) => other !== wait) ?? [];
      if (others.length > 0) this.waits.set(runId, others);
      else this.waits.delete(runId);
    });
    if (this.context.stopping.aborted) wait.end();
    return wait;
  }

  private mayAskRoutinely(): boolean {
    const now = performance.now();
    if (now >= this.routine.until) this.routine = { asked: 0, until: now + 1000 };
    return ++this.routine.asked <= ROUTINE_QUESTIONS_A_SECOND;
  }

  private async ask(organisationId: string, runId: string): Promise<RunReply | null> {
    return (await this.bus.call(getRunReply, { organisationId, runId }, { timeoutMs: ASK_TIMEOUT_MS })).reply;
  }
}
