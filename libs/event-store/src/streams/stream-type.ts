import type { EventContract } from '@warren/messaging';
import type { z } from 'zod';
import type { AnyTable } from '../database/tables.ts';
import type { Outgoing } from '../outbox/outgoing.ts';
import type { RowChange } from '../read-models/row-change.ts';

export interface DomainEvent {
  type: string;
}

/** A stream's state after its first `version` events. */
export interface Stream<State> {
  id: string;
  version: number;
  state: State;
}

/** A stream just after `events`, which are its last ones. */
export interface Change<State, Event> extends Stream<State> {
  events: Event[];
}

export type Upcast = (event: Record<string, unknown>) => Record<string, unknown>;

export interface StreamType<State, Event extends DomainEvent> {
  name: string;
  event: z.ZodType<Event>;
  /** By event type: the first turns schema version 1 into 2, and so on. Stored events are never rewritten. */
  upcasts?: Partial<Record<Event['type'], Upcast[]>>;
  initial(): State;
  /** May change `state` in place and return it. */
  evolve(state: State, event: Event): State;

  readModels: AnyTable[];
  /**
   * The rows to write with a change, each at most once. A row belongs to one stream.
   * `rebuild` passes a whole stream as one change, which must give the same rows in the end.
   */
  project(change: Change<State, Event>): RowChange[];

  publishes?: EventContract[];
  /** The messages to publish once the change is committed. */
  announce?(change: Change<State, Event>): Outgoing[];
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the store handles any state and event alike
export type AnyStreamType = StreamType<any, any>;

export const defineStream = <State, Event extends DomainEvent>(type: StreamType<State, Event>) => type;

export function emptyStream<State, Event extends DomainEvent>(
  type: StreamType<State, Event>,
  id: string,
): Stream<State> {
  return { id, version: 0, state: type.initial() };
}

export function advance<State, Event extends DomainEvent>(
  type: StreamType<State, Event>,
  { id, version, state }: Stream<State>,
  events: Event[],
): Change<State, Event> {
  const next = events.reduce((before, event) => type.evolve(before, event), state);
  return { id, version: version + events.length, state: next, events };
}

/** Someone else appended first. Nothing of the change was stored. */
export class VersionConflict extends Error {
  override readonly name = 'VersionConflict';
}
