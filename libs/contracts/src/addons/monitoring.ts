import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { instantSchema } from '../basics/values.ts';
import { addonRequestSchema } from './addons.ts';

const figure = z.number().nullable();
const source = z.string().describe('Where the figures come from, or why there are none.');
const depth = { messages: z.number(), ready: z.number(), unacknowledged: z.number(), consumers: z.number() };

/** A figure that cannot be had is `null`, never zero. */
export const addonMetricsSchema = z.object({
  at: instantSchema,
  cpu: z.object({ usedCores: figure, limitCores: figure, source }),
  memory: z.object({
    usedBytes: figure,
    limitBytes: figure,
    alarmAtBytes: figure.describe('Above this, the broker blocks publishers.'),
    isInAlarm: z.boolean().nullable(),
    source,
  }),
  disk: z.object({ freeBytes: figure, sizeBytes: figure, isInAlarm: z.boolean().nullable(), source }),
  messageRates: z.object({ published: figure, delivered: figure, acknowledged: figure, source }).describe('A second.'),
  queues: z.object({
    count: z.int(),
    ...depth,
    deepest: z.array(z.object({ vhost: z.string(), name: z.string(), ...depth })),
    source,
  }),
  connections: z.object({ count: z.int(), source }),
});
export type AddonMetrics = z.infer<typeof addonMetricsSchema>;

export const measureAddon = defineRpc({
  routingKey: 'config.addon.measure.v1',
  request: addonRequestSchema,
  reply: addonMetricsSchema,
});
