import { setTimeout as sleep } from 'node:timers/promises';
import type { MessageContext } from '@warren/messaging';
import type { EntityManager } from 'typeorm';
import { type Append, prepareAppend } from '../commit/append.ts';
import { decodeEvent, type StoredEvent, storedEventColumns } from './stored-event.ts';
import {
  advance,
  type Change,
  type DomainEvent,
  emptyStream,
  type Stream,
  type StreamType,
  VersionConflict,
} from './stream-type.ts';

const CONFLICT_RETRIES = 20;

/** Reading and appending, which work alike inside a transaction and outside one. */
export abstract class Streams {
  protected constructor(
    /** For read models and the service's other tables. */
    readonly manager: EntityManager,
    protected readonly schema: string,
  ) {}

  /** Resolves to whether the stream was still at the expected version. */
  protected abstract write(append: Append): Promise<boolean>;

  async read<State, Event extends DomainEvent>(
    type: StreamType<State, Event>,
    id: string,
    { after = 0, limit }: { after?: number; limit?: number } = {},
  ): Promise<Event[]> {
    const rows = await this.manager.query<StoredEvent[]>(
      `SELECT ${storedEventColumns} FROM ${this.schema}.events
       WHERE stream_type = $1 AND stream_id = $2 AND version > $3 ORDER BY version LIMIT $4`,
      [type.name, id, after, limit ?? null],
    );
    return rows.map((row) => decodeEvent(type, row));
  }

  /** A stream that was never written has version 0. */
  load<State, Event extends DomainEvent>(type: StreamType<State, Event>, id: string): Promise<Stream<State>> {
    return this.catchUp(type, emptyStream(type, id));
  }

  async catchUp<State, Event extends DomainEvent>(
    type: StreamType<State, Event>,
    stream: Stream<State>,
  ): Promise<Stream<State>> {
    const { id, version, state } = advance(type, stream, await this.read(type, stream.id, { after: stream.version }));
    return { id, version, state };
  }

  /** Stores a change's events, read-model rows and messages together, or throws `VersionConflict`. */
  async commit<State, Event extends DomainEvent>(
    type: StreamType<State, Event>,
    change: Change<State, Event>,
    context: MessageContext = {},
  ): Promise<void> {
    if (change.events.length === 0) return;
    if (!(await this.write(prepareAppend(type, change, context)))) {
      throw new VersionConflict(`${type.name} ${change.id} is not at version ${change.version - change.events.length}`);
    }
  }

  async append<State, Event extends DomainEvent>(
    type: StreamType<State, Event>,
    stream: Stream<State>,
    events: Event[],
    context?: MessageContext,
  ): Promise<Change<State, Event>> {
    const change = advance(type, stream, events);
    await this.commit(type, change, context);
    return change;
  }

  /** Loads, decides and appends. After a conflict it decides again, so `decide` must be pure. */
  async execute<State, Event extends DomainEvent>(
    type: StreamType<State, Event>,
    id: string,
    decide: (state: State) => Event[],
    context?: MessageContext,
  ): Promise<Change<State, Event>> {
    for (let conflicts = 0; ; conflicts++) {
      const stream = await this.load(type, id);
      try {
        return await this.append(type, stream, decide(stream.state), context);
      } catch (error) {
        if (!(error instanceof VersionConflict) || conflicts === CONFLICT_RETRIES) throw error;
        await sleep(Math.random() * 5 * conflicts);
      }
    }
  }
}
