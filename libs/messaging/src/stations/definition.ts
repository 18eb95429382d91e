import { z } from 'zod';
import { MAX_MESSAGE_BYTES } from '../core/limits.ts';
import { checked } from '../queues/checks.ts';
import { isSchema } from '../queues/definitions.ts';

/** A message goes when any of the limits says so. Without one, all are kept. */
export interface Retention {
  readonly maxAgeMs?: number;
  readonly maxBytes?: number;
  readonly maxMessages?: number;
}

/** A retained log. Each group reads all of it, in order, and keeps its own place. */
export interface Station<Payload extends z.ZodType = z.ZodType> {
  readonly kind: 'station';
  /** The name of its stream on the broker, exactly. */
  readonly name: string;
  readonly payload: Payload;
  readonly retention?: Retention;
  /**
   * The most that a message's body and headers may take. The broker cannot count messages, so `maxMessages` reserves
   * this much disk for each. The default is 64 KiB with `maxMessages`, and 15 MiB without.
   */
  readonly maxMessageBytes?: number;
}

/** Short and plain, because a station's name and a group's together name a queue. */
const plainName = z.string().regex(/^(?!amq\.)[\w.:-]{1,90}$/, 'Up to 90 letters, digits, `.`, `:`, `-` and `_`');

const stationSchema = z.strictObject({
  name: plainName,
  payload: z.custom(isSchema, 'Must be a zod schema, or `bytes`'),
  retention: z
    .strictObject({ maxAgeMs: z.int().min(1), maxBytes: z.int().min(1), maxMessages: z.int().min(1).max(1e9) })
    .partial()
    .optional(),
  maxMessageBytes: z.int().min(1).max(MAX_MESSAGE_BYTES).optional(),
});

/** Throws `InvalidInput` for settings that the broker would refuse or ignore. */
export function defineStation<Payload extends z.ZodType>(station: Omit<Station<Payload>, 'kind'>): Station<Payload> {
  checked(stationSchema, station, `station ${station.name}`);
  return { kind: 'station', ...station };
}

export const checkedGroup = (group: string) => checked(plainName, group, 'group');
