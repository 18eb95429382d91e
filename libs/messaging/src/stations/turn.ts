import type { Channel, Message } from 'amqplib';
import type { z } from 'zod';
import type { Link } from '../amqp/link.ts';
import type { BusParts } from '../amqp/parts.ts';
import { countIn } from '../amqp/properties.ts';
import { ignore, pause } from '../amqp/waiting.ts';
import { messageOf } from '../bus-error.ts';
import { describeFaults } from '../core/decoding.ts';
import { Limiter } from '../core/limiter.ts';
import { decodeBody } from '../queues/bodies.ts';
import { envelopeOf } from '../queues/envelope.ts';
import { type FollowOptions, type Gap, PermanentFailure, type StationContext } from '../queues/queues.ts';
import type { Station } from './definition.ts';
import type { Place } from './place.ts';
import { findEnd, findOldest, offsetsBetween } from './probes.ts';
import { APPENDED_AT, offsetOf, startingAt } from './stream.ts';

export interface Following<Payload extends z.ZodType> extends FollowOptions {
  station: Station<Payload>;
  group: string;
  handler: (payload: z.output<Payload>, context: StationContext) => unknown;
  /** Without a problem, all is well. */
  report: (problem?: string) => void;
}

interface Session {
  channel: Channel;
  place: Place;
  /** Aborts when the member stops or loses its channel. */
  interrupted: AbortSignal;
  lost: AbortSignal;
}

/** The broker closes a channel that holds a message for too long, so an idle member renews its mark. */
const RENEW_MS = 30_000;

/** The time for which one member reads a station for its group. */
export class Turn<Payload extends z.ZodType> {
  /** Rejects when the turn cannot go on. */
  readonly failure: Promise<never>;
  private readonly failed = Promise.withResolvers<never>();
  private readonly reading = new Limiter(1);
  private readonly saving = new Limiter(1);
  /** The offset that the group expects. A new group takes whatever comes first. */
  private next: number | undefined;
  private wasReplaced = false;
  /** Whether this reader has passed over messages that the broker still has, but that retention rules out. */
  private hasSkipped = false;

  constructor(
    private readonly parts: BusParts,
    private readonly link: Link,
    private readonly following: Following<Payload>,
    private readonly session: Session,
  ) {
    this.failure = this.failed.promise;
    this.failure.catch(ignore);
  }

  async begin(): Promise<void> {
    const { station, from } = this.following;
    const { channel, place, interrupted } = this.session;
    const stored = await place.load();
    const end = await this.endOfStation(stored);
    this.wasReplaced = stored !== undefined && stored > end;
    this.next = stored ?? (from === 'next' || end === 0 ? end : undefined);
    await place.save(this.next);

    const start = await this.skipExcess(this.wasReplaced ? 0 : (this.next ?? 0), end);
    const receive = (message: Message | null) => {
      if (message) this.reading.run(() => this.read(message)).catch(this.failed.reject);
      else this.failed.reject(new Error(`The station ${station.name} was deleted.`));
    };
    await channel.consume(station.name, receive, startingAt(start || 'first'));
    void this.keepRenewing(interrupted);
  }

  idle(): Promise<void> {
    return this.reading.idle();
  }

  saved(): Promise<void> {
    return this.saving.idle();
  }

  private async endOfStation(stored = 0): Promise<number> {
    const { name } = this.following.station;
    const end = await findEnd(this.link, name);
    if (end >= stored) return end;
    // Either the station was made again, or this node of the broker has not caught up yet.
    await pause(1000, this.session.interrupted);
    return findEnd(this.link, name);
  }

  /** Where to start, so that no more than the newest `maxMessages` are read. */
  private async skipExcess(start: number, end: number): Promise<number> {
    const { name, retention: { maxMessages = Infinity } = {} } = this.following.station;
    if (end - start <= maxMessages) return start;
    // At worst, every other offset is the broker's own.
    const from = Math.max(start, end - 2 * (maxMessages + 1));
    const offsets = await offsetsBetween(this.link, name, from, end, this.session.interrupted);
    this.hasSkipped = offsets.length > maxMessages;
    return (this.hasSkipped ? offsets.at(-maxMessages) : undefined) ?? start;
  }

  private async keepRenewing(interrupted: AbortSignal): Promise<void> {
    for (;;) {
      await pause(RENEW_MS, interrupted);
      if (interrupted.aborted) return;
      this.moveTo(this.next);
    }
  }

  /** Reading does not wait for the broker. One save is under way, and one more waits to write the newest place. */
  private moveTo(next: number | undefined): void {
    this.next = next;
    if (this.saving.load < 2) this.saving.run(() => this.session.place.save(this.next)).catch(this.failed.reject);
  }

  private async read(message: Message): Promise<void> {
    const { channel, interrupted } = this.session;
    if (interrupted.aborted) return;
    // On a stream this only asks for more.
    channel.ack(message);
    if (this.hasExpired(message)) {
      this.hasSkipped = true;
      return;
    }

    const offset = offsetOf(message);
    if (this.wasReplaced || offset !== this.next) {
      if (!(await this.persevere(offset, () => this.tellOfGap(offset)))) return;
      this.wasReplaced = this.hasSkipped = false;
      this.moveTo(offset);
    }
    if (await this.persevere(offset, (attempt) => this.handle(message, attempt))) this.moveTo(offset + 1);
  }

  private hasExpired(message: Message): boolean {
    const appendedAt = countIn(message, APPENDED_AT);
    return appendedAt > 0 && Date.now() - appendedAt > (this.following.station.retention?.maxAgeMs ?? Infinity);
  }

  private async tellOfGap(resumesAt: number): Promise<void> {
    const { next } = this;
    if (this.wasReplaced) return this.tell({ missed: undefined, resumesAt });
    if (next === undefined) return;
    // If the message before the jump is still there, the jump is only over an offset of the broker's own.
    if (!this.hasSkipped && (await findOldest(this.link, this.following.station.name)) < next) return;
    return this.tell({ missed: resumesAt - next, resumesAt });
  }

  private async tell(gap: Gap): Promise<void> {
    const { station, group, onTrimmed } = this.following;
    if (onTrimmed) await onTrimmed(gap);
    else this.parts.protocol.logger.warn({ station: station.name, group, ...gap }, 'A group has missed messages');
  }

  private async handle(message: Message, attempt: number): Promise<void> {
    const { station, handler } = this.following;
    const payload = decodeBody(this.parts.protocol, station.payload, message.content);
    if (!payload.ok) return this.deadLetter(message, describeFaults(payload.faults));
    const context = { ...envelopeOf(message), offset: offsetOf(message), attempt, signal: this.session.lost };
    try {
      await handler(payload.value, context);
    } catch (error) {
      if (!(error instanceof PermanentFailure)) throw error;
      await this.deadLetter(message, error.message);
    }
  }

  /** It is filed under a name that no queue has, because a replay would reach every group and break the order. */
  private async deadLetter(message: Message, reason: string): Promise<void> {
    const { station, group } = this.following;
    const offset = offsetOf(message);
    await this.parts.publisher.deadLetter(message, `${station.name}@${group}`, `Offset ${offset}: ${reason}`);
    this.parts.protocol.logger.error({ station: station.name, group, offset, reason }, 'Dead-lettered a message');
  }

  /** Tries until `work` succeeds, so that nothing overtakes it. False if the turn ended first. */
  private async persevere(offset: number, work: (attempt: number) => Promise<void>): Promise<boolean> {
    const { station, group, report, retryDelaysMs = this.parts.topology.retryDelaysMs } = this.following;
    const { interrupted } = this.session;
    for (let attempt = 1; !interrupted.aborted; attempt++) {
      try {
        await work(attempt);
        if (attempt > 1) report();
        return true;
      } catch (err) {
        this.parts.protocol.logger.warn({ err, station: station.name, group, offset }, 'A handler failed');
        report(`Held up at offset ${offset}: ${messageOf(err)}`);
        await pause(retryDelaysMs[Math.min(attempt, retryDelaysMs.length) - 1] ?? 1000, interrupted);
      }
    }
    return false;
  }
}
