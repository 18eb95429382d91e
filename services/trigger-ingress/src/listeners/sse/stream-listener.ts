import { isDeepStrictEqual } from 'node:util';
import { type Json, listenerLimits, parseUserJson, type SseConfig } from '@warren/contracts';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { backoffMs, type Finding, type Listener, ListenerFault, type Surroundings, type Turn } from '../listener.ts';
import { connectionFault, fingerprintOf, sourceOfUrl, statusFault } from '../sources.ts';
import { EventReader, type Position, type StreamEvent } from './event-reader.ts';
import { readAhead } from './read-ahead.ts';

const SHORTEST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 3_600_000;
const LONGEST_BACKOFF_MS = 30_000;
/** The standard never reconnects to what is no event stream. That may be a proxy's page for the moment, though. */
const WRONG_TYPE_PAUSE_MS = 600_000;
const LONGEST_SENT_ID = 4096;
const EVENTS_PER_COMMIT = 100;

const cursorSchema = z.object({ lastEventId: z.string().default(''), retry: z.number().nullable().default(null) });

/** Node writes a header as Latin-1, so each byte of the UTF-8 goes as a character. */
const asHeader = (text: string) => Buffer.from(text).toString('latin1');

function dataOf(text: string): Json {
  try {
    return parseUserJson(text);
  } catch {
    return text;
  }
}

/** How often each event has come on one connection. Ids need not be unique, so a second coming there is no replay. */
type Sightings = LRUCache<string, number>;

function keyOf({ lastEventId, type, data }: StreamEvent, sightings: Sightings): string {
  const fingerprint = fingerprintOf([lastEventId, type, data]);
  const count = (sightings.get(fingerprint) ?? 0) + 1;
  sightings.set(fingerprint, count);
  return `${fingerprint}:${count}`;
}

function findingOf(event: StreamEvent, sightings: Sightings): Finding {
  const { type, data, lastEventId, hasOwnId, retry } = event;
  const timestamp = new Date().toISOString();
  return {
    output: { eventType: type, eventId: lastEventId, data: dataOf(data), rawData: data, timestamp, retry },
    eventType: type,
    // A server may ignore Last-Event-ID, or count from 1 again after a restart. So the id alone is not enough.
    key: hasOwnId ? keyOf(event, sightings) : undefined,
  };
}

export class StreamListener implements Listener {
  readonly source: string;
  readonly firstPauseMs = 0;
  private readonly sightings: Sightings = new LRUCache({ max: 10_000 });
  private position: Position = { lastEventId: '', retry: null };
  /** Set by an answer after which the usual delay does not hold. */
  private imposedPauseMs?: number;

  constructor(
    private readonly config: SseConfig,
    private readonly surroundings: Surroundings,
  ) {
    this.source = sourceOfUrl(config.sseEndpointUrl, surroundings.conceal);
  }

  pauseMs(failures: number): number {
    if (!this.config.autoReconnect) return Infinity;
    const asked = this.imposedPauseMs ?? Math.min(this.position.retry ?? this.config.reconnectDelay, LONGEST_PAUSE_MS);
    const delay = Math.max(asked, SHORTEST_PAUSE_MS);
    return failures === 0 ? delay : Math.max(delay, backoffMs(failures, delay, LONGEST_BACKOFF_MS));
  }

  async takeTurn(turn: Turn): Promise<void> {
    const { eventTypes, autoReconnect } = this.config;
    this.imposedPauseMs = undefined;
    this.position = cursorSchema.parse(turn.cursor ?? {});
    this.sightings.clear();
    const reader = new EventReader(this.position);
    for await (const chunk of this.receive(turn)) {
      const { events, oversized } = reader.read(chunk);
      const wanted = events.filter(({ type }) => eventTypes.length === 0 || eventTypes.includes(type));
      await this.store(turn, wanted, reader.position);
      if (oversized > 0) {
        await turn.report(`An event was skipped: it is over the limit of ${listenerLimits.eventLength} characters.`);
      }
    }
    if (!autoReconnect) throw new ListenerFault('StreamEnded', 'The stream has ended, and `autoReconnect` is off.');
  }

  /** In short transactions, each with the position of its last event, since the lease cannot be renewed during one. */
  private async store(turn: Turn, events: StreamEvent[], end: Position): Promise<void> {
    while (events.length > 0 || !isDeepStrictEqual(end, this.position)) {
      const batch = events.splice(0, EVENTS_PER_COMMIT);
      const { lastEventId, retry } = (events.length > 0 ? batch.at(-1) : undefined) ?? end;
      await turn.store(
        { lastEventId, retry },
        batch.map((event) => findingOf(event, this.sightings)),
      );
      this.position = { lastEventId, retry };
    }
  }

  /** The chunks of one connection. The time that the caller takes over one does not count as silence. */
  private async *receive(turn: Turn): AsyncGenerator<Buffer> {
    const { sseEndpointUrl: url, stallTimeoutSeconds: seconds } = this.config;
    const connection = new AbortController();
    const hangUp = () => connection.abort();
    async function heard<Result>(pending: Promise<Result>): Promise<Result> {
      const stalled = () =>
        connection.abort(new ListenerFault('Timeout', `The stream stalled: it was silent for ${seconds} s.`));
      const timer = seconds > 0 ? setTimeout(stalled, seconds * 1000) : undefined;
      try {
        return await pending;
      } catch (error) {
        throw connectionFault('the stream', connection.signal.reason ?? error);
      } finally {
        clearTimeout(timer);
      }
    }

    const { egress, signal } = this.surroundings;
    signal.throwIfAborted();
    signal.addEventListener('abort', hangUp);
    try {
      const response = await heard(egress.stream({ url, headers: this.headers(), signal: connection.signal }));
      this.checkAnswer(response.status, String(response.headers['content-type'] ?? 'none'));
      const next = readAhead(response.body);
      await turn.confirm();
      for (let chunk = await heard(next()); chunk; chunk = await heard(next())) yield chunk;
    } finally {
      signal.removeEventListener('abort', hangUp);
      hangUp();
    }
  }

  private headers(): Record<string, string> {
    const { lastEventId: id } = this.position;
    const canSendId = id !== '' && id.length <= LONGEST_SENT_ID && !/[^\t\P{Cc}]/u.test(id);
    return {
      accept: 'text/event-stream',
      'cache-control': 'no-cache',
      'user-agent': 'Warren',
      ...Object.fromEntries(
        Object.entries(this.config.headers).map(([name, value]) => [name.toLowerCase(), asHeader(value)]),
      ),
      'accept-encoding': 'identity',
      ...(canSendId && { 'last-event-id': asHeader(id) }),
    };
  }

  private checkAnswer(status: number, contentType: string): void {
    if (status === 204) {
      this.imposedPauseMs = Infinity;
      throw new ListenerFault('StreamEnded', 'The stream answered 204, which tells clients not to come back.');
    }
    if (status !== 200) throw statusFault('The stream', status);
    if (/^\s*text\/event-stream\s*(?:;|$)/i.test(contentType)) return;
    this.imposedPauseMs = WRONG_TYPE_PAUSE_MS;
    throw new ListenerFault('InvalidStream', `The stream's content type is ${contentType}, not text/event-stream.`);
  }
}
