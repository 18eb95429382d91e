import { nextId, stringifyJson } from '@warren/contracts';
import type { MessageContext } from '@warren/messaging';
import type { OutboxMessage } from '../outbox/outgoing.ts';
import type { RowChange } from '../read-models/row-change.ts';
import { schemaVersionOf, type StoredEvent } from '../streams/stored-event.ts';
import type { Change, DomainEvent, StreamType } from '../streams/stream-type.ts';

/** A change, ready to be written. It shares nothing with the stream's state, which may move on meanwhile. */
export interface Append {
  streamType: string;
  streamId: string;
  expectedVersion: number;
  events: StoredEvent[];
  rows: RowChange[];
  messages: OutboxMessage[];
}

export function prepareAppend<State, Event extends DomainEvent>(
  type: StreamType<State, Event>,
  change: Change<State, Event>,
  { requestId }: MessageContext,
): Append {
  // An event that could not be read back would make its whole stream unreadable.
  for (const event of change.events) type.event.parse(event);
  return {
    streamType: type.name,
    streamId: change.id,
    expectedVersion: change.version - change.events.length,
    events: change.events.map((event) => ({
      type: event.type,
      schemaVersion: schemaVersionOf(type, event.type),
      data: stringifyJson(event),
    })),
    rows: type.project(change),
    messages: (type.announce?.(change) ?? []).map((message) => ({
      ...message,
      id: nextId(),
      requestId: requestId ?? null,
    })),
  };
}
