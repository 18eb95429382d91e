import { z } from 'zod';
import { defineNotice } from '../basics/messages.ts';
import { idSchema } from '../basics/values.ts';
import { emailConfigSchema } from './email.ts';
import { fileConfigSchema } from './file.ts';
import { queueConfigSchema } from './queue.ts';
import { rssConfigSchema } from './rss.ts';
import { sseConfigSchema } from './sse.ts';

export * from './email.ts';
export * from './file.ts';
export * from './limits.ts';
export * from './queue.ts';
export * from './rss.ts';
export * from './sse.ts';

/** The triggers that fetch their own events, by type. */
export const listenerConfigSchemas = {
  email: emailConfigSchema,
  rss: rssConfigSchema,
  file: fileConfigSchema,
  sse: sseConfigSchema,
  queue: queueConfigSchema,
};
export type ListenerType = keyof typeof listenerConfigSchemas;

/** Between replicas of ingress: a request for a poll is stored, for the one that runs the listener. */
export const pollRequested = defineNotice({
  routingKey: 'ingress.poll.requested.v1',
  payload: z.object({ workflowId: idSchema }),
});
