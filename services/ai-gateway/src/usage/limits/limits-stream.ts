import { actorSchema, type AiLimits, aiLimitsSchema, instantSchema } from '@warren/contracts';
import { defineStream, defineTable, putRow, removeRow } from '@warren/event-store';
import { z } from 'zod';

const stamp = { at: instantSchema, by: actorSchema.pick({ organisationId: true, userId: true, keyId: true }) };

const eventSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('KeyLimitsSet'), ...stamp, limits: aiLimitsSchema }),
  z.object({ type: z.literal('KeyLimitsRemoved'), ...stamp }),
]);

export const keyLimits = defineTable<{ keyId: string; limits: AiLimits }>('key_limits', {
  keyId: { type: 'uuid', primary: true },
  limits: { type: 'json' },
});

/** Its id is that of the API key. */
export const limitsStream = defineStream<AiLimits | null, z.infer<typeof eventSchema>>({
  name: 'key-limits',
  event: eventSchema,
  initial: () => null,
  evolve: (_, event) => (event.type === 'KeyLimitsSet' ? event.limits : null),
  readModels: [keyLimits],
  project: ({ id: keyId, state: limits }) => [
    limits ? putRow(keyLimits, { keyId, limits }) : removeRow(keyLimits, { keyId }),
  ],
});
