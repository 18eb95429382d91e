import { parseJson } from '@warren/contracts';
import type { DomainEvent, StreamType, Upcast } from './stream-type.ts';

export interface StoredEvent {
  type: string;
  schemaVersion: number;
  data: string;
}

export const storedEventColumns = 'type, schema_version AS "schemaVersion", data';

function upcastsOf<State, Event extends DomainEvent>(stream: StreamType<State, Event>, type: string): Upcast[] {
  return stream.upcasts?.[type as Event['type']] ?? [];
}

export function schemaVersionOf<State, Event extends DomainEvent>(stream: StreamType<State, Event>, type: string) {
  return upcastsOf(stream, type).length + 1;
}

export function decodeEvent<State, Event extends DomainEvent>(
  stream: StreamType<State, Event>,
  stored: StoredEvent,
): Event {
  if (stored.schemaVersion > schemaVersionOf(stream, stored.type)) {
    throw new Error(`A newer release wrote ${stored.type} in version ${stored.schemaVersion}. Upgrade this service.`);
  }
  const pending = upcastsOf(stream, stored.type).slice(stored.schemaVersion - 1);
  const written = parseJson(stored.data) as Record<string, unknown>;
  return stream.event.parse(pending.reduce((event, upcast) => upcast(event), written));
}
