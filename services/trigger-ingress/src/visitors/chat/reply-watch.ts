import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { getRunReply, runReplied } from '@warren/contracts';
import { EventStore, isOutage, repeat, type Repeating } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS, LOGGER, type Logger } from '@warren/runtime';
import { LRUCache } from 'lru-cache';
import { Sessions } from './sessions.ts';
import { type Turn, turns } from './turns.ts';

const LOOK_EVERY_MS = 250;
const ASKED_AT_ONCE = 20;
const ASK_TIMEOUT_MS = 5000;

type RunningTurn = Pick<Turn, 'runId' | 'session' | 'position' | 'organisationId'>;

/**
 * Learns that a turn's run has replied or ended. A notice tells the replica that took the message. Since that one may
 * die and the notice may be lost, every replica also asks the executor about turns that are still running.
 */
@Injectable()
export class ReplyWatch implements OnModuleInit, OnModuleDestroy {
  /** Notices come for every type of trigger, and only these are worth a query. */
  private readonly expected = new LRUCache<string, true>({ max: 10_000 });
  private readonly hearing = new Set<Promise<void>>();
  private background?: Repeating;

  constructor(
    private readonly store: EventStore,
    private readonly sessions: Sessions,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  async onModuleInit(): Promise<void> {
    await this.bus.listen(runReplied, ({ runId }) => {
      if (!this.expected.delete(runId)) return;
      const heard = this.hear(runId)
        .catch(this.report)
        .finally(() => this.hearing.delete(heard));
      this.hearing.add(heard);
    });
    this.background = repeat(LOOK_EVERY_MS, (stopped) => this.askAboutDue(stopped), this.report);
  }

  async onModuleDestroy(): Promise<void> {
    this.expected.clear();
    await Promise.all([this.background?.stop(), ...this.hearing]);
  }

  /** Call it before the message is stored. Gives the address for its notice. */
  expect(runId: string): string {
    this.expected.set(runId, true);
    return this.bus.address;
  }

  private async hear(runId: string): Promise<void> {
    const turn = await this.store.manager.findOneBy(turns, { runId, state: 'running' });
    if (turn) await this.askAbout(turn);
  }

  private async askAboutDue(stopped: AbortSignal): Promise<void> {
    while (!stopped.aborted && this.bus.isReady()) {
      const due = await this.claimDue();
      await Promise.all(due.map((turn) => this.askAbout(turn).catch(this.report)));
      if (due.length < ASKED_AT_ONCE) return;
    }
  }

  /** The older a run is, the less often it is asked about, unless a message waits behind it. */
  private async claimDue(): Promise<RunningTurn[]> {
    const [claimed] = await this.store.manager.query<[RunningTurn[], number]>(
      `UPDATE ingress.chat_turns AS turn SET ask_at = now() + least(
         (now() - started_at) / 2,
         CASE WHEN EXISTS (SELECT FROM ingress.chat_turns WHERE session = turn.session AND position > turn.position)
           THEN interval '2 seconds' ELSE interval '1 minute' END)
       WHERE run_id = ANY (ARRAY(
         SELECT run_id FROM ingress.chat_turns WHERE state = 'running' AND ask_at <= now()
         ORDER BY ask_at LIMIT ${ASKED_AT_ONCE} FOR UPDATE SKIP LOCKED))
       RETURNING run_id AS "runId", session, position, organisation_id AS "organisationId"`,
    );
    return claimed;
  }

  private async askAbout(turn: RunningTurn): Promise<void> {
    const { organisationId, runId } = turn;
    // Masked, because it is stored. While the executor is away there is no answer, and the turn comes due again.
    const answer = await this.bus
      .call(getRunReply, { organisationId, runId, masked: true }, { timeoutMs: ASK_TIMEOUT_MS })
      .catch((err: unknown) => this.logger.debug({ err, runId }, 'Could not ask for a reply'));
    if (answer?.reply) await this.sessions.finish(turn, answer.reply);
  }

  // Readiness reports an outage. Here it would be four lines a second.
  private readonly report = (err: unknown) => {
    if (!isOutage(err)) this.logger.error({ err }, 'Could not move a chat session on');
  };
}
