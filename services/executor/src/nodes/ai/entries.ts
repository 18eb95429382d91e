import type { Json } from '@warren/contracts';
import type { z } from 'zod';
import type { EntryType } from '../../runs/run-events.ts';
import { StepFailure } from '../../steps/step-failure.ts';
import type { Entry } from '../node-type.ts';

/** Writes and reads one type of a journal's entries. Its shape is stored, so it may only gain optional fields. */
export function defineEntry<Schema extends z.ZodType>(type: EntryType, schema: Schema) {
  return {
    type,
    of: (value: z.output<Schema>): Entry => ({ type, value: value as Json }),
    read(value: Json): z.output<Schema> {
      const result = schema.safeParse(value);
      if (result.success) return result.data;
      // A secret that happens to equal a word of the entry's own is masked too.
      throw new StepFailure('MissingSecret', `A stored ${type} held a secret that has changed or is gone.`);
    },
  };
}
