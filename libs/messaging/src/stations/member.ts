import { once } from 'node:events';
import type { z } from 'zod';
import type { Link } from '../amqp/link.ts';
import type { BusParts } from '../amqp/parts.ts';
import { briefly, pause } from '../amqp/waiting.ts';
import { reasonOf } from '../queues/refusals.ts';
import { Place, placeQueue } from './place.ts';
import { declareStream } from './stream.ts';
import { type Following, Turn } from './turn.ts';

const PREFETCH = 100;
/** Members that join together each find the group empty. Whoever has no turn after this long is standing by. */
const TURN_WAIT_MS = 2000;

/** One member of a group. It stands by until its turn comes, and joins again whenever its channel is lost. */
export class Member<Payload extends z.ZodType> {
  /** Resolves once it reads or stands by, or has failed to. */
  readonly started: Promise<void>;
  private readonly firstAttempt = Promise.withResolvers<undefined>();
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>;
  private turn: Turn<Payload> | undefined;

  constructor(
    private readonly parts: BusParts,
    private readonly link: Link,
    private readonly following: Following<Payload>,
  ) {
    this.started = this.firstAttempt.promise;
    this.running = this.keepRunning();
  }

  /** Finishes the message under way, and saves the group's place. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await this.turn?.idle();
    await briefly(this.running);
    this.firstAttempt.resolve(undefined);
  }

  private async keepRunning(): Promise<void> {
    const { station, group } = this.following;
    const { signal } = this.stopping;
    for (let failures = 0; !signal.aborted;) {
      try {
        await this.runUntilLost();
        failures = 0;
        this.report(`Lost the station ${station.name} or the connection.`);
      } catch (error) {
        const reason = reasonOf(error);
        failures = this.link.isUp ? failures + 1 : 0;
        if (failures > 0) this.parts.protocol.logger.error({ station: station.name, group, reason }, 'Cannot follow');
        this.report(reason);
      }
      await pause(Math.min(100 * 2 ** failures, 5000), signal);
    }
  }

  private async runUntilLost(): Promise<void> {
    const { station, group } = this.following;
    // The stream and the place share a channel, so that a member cannot lose one and keep the other.
    const channel = await this.link.openChannel();
    const lost = new AbortController();
    channel.once('close', () => lost.abort());
    const refused = new Promise<never>((_, reject) => channel.once('error', reject));
    const interrupted = AbortSignal.any([lost.signal, this.stopping.signal]);
    const ended = interrupted.aborted ? Promise.resolve() : once(interrupted, 'abort');
    const place = new Place(channel, this.parts.publisher, placeQueue(station.name, group));
    const turn = new Turn(this.parts, this.link, this.following, { channel, place, interrupted, lost: lost.signal });
    this.turn = turn;

    const take = async () => {
      await declareStream(channel, station);
      const hadMember = await place.join();
      const hasTurn = place.turn.then(() => true);
      const standsBy = hadMember || !(await Promise.race([hasTurn, pause(TURN_WAIT_MS, interrupted)]));
      if (standsBy && !interrupted.aborted) this.report();
      await place.turn;
      await channel.prefetch(PREFETCH);
      await turn.begin();
      this.report();
      await turn.failure;
    };
    try {
      await Promise.race([refused, ended, take()]);
      await turn.idle();
      if (!lost.signal.aborted) await briefly(turn.saved());
    } finally {
      lost.abort();
      await turn.idle();
      await briefly(channel.close());
    }
  }

  private report(problem?: string): void {
    this.following.report(problem);
    this.firstAttempt.resolve(undefined);
  }
}
