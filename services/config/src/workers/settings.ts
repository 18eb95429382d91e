import { z } from 'zod';

/** docs/workers.md describes both. */
export const workerSettingsSchema = z.object({
  WARREN_RABBITMQ_MANAGEMENT_URL: z
    .url({ protocol: /^https?$/, error: 'Must be a URL like http://rabbitmq:15672' })
    .optional(),
  WARREN_WORKER_BROKER_URL: z
    .url({ protocol: /^amqps?$/, hostname: /./, error: 'Must be a URL like amqps://broker.example.com' })
    .optional(),
});
