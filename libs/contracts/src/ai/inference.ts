import { z } from 'zod';
import { defineNotice, defineRpc } from '../basics/messages.ts';
import { idSchema, nothingSchema } from '../basics/values.ts';
import { environmentNameSchema } from '../environment/environment.ts';
import {
  aiErrorSchema,
  chatCompletionSchema,
  chatRequestSchema,
  embeddingListSchema,
  embeddingsRequestSchema,
} from './wire.ts';

/** The OpenAI-compatible routes are below this path. */
export const AI_ROOT = '/api/v1/ai';

/** `/chat/completions` for Warren's own pages, which have a session and no key. The api serves it. */
export const SESSION_CHAT_PATH = '/api/v1/me/chat';
/** In which the api hands the gateway a session's token, once it knows that one of those pages is asking. */
export const SESSION_TOKEN_HEADER = 'x-warren-session';

/** Where the api forwards `AI_ROOT`. */
export const locateGateway = defineRpc({
  routingKey: 'ai-gateway.locate.v1',
  request: nothingSchema,
  reply: z.object({ url: z.url() }),
});

export const INFERENCE_PULSE_MS = 2000;

const watchSchema = z.object({ callId: idSchema, address: z.string().describe("The caller's, on the bus.") });
export type InferenceWatch = z.infer<typeof watchSchema>;

/** To a watched call's `address`, when the gateway takes the call and every `INFERENCE_PULSE_MS` until it ends. */
export const inferencePulse = defineNotice({
  routingKey: 'inference.pulse.v1',
  payload: watchSchema.pick({ callId: true }),
});

/** Nobody waits for the watched call any more, so the gateway ends it. */
export const inferenceAbandoned = defineNotice({
  routingKey: 'inference.abandoned.v1',
  payload: watchSchema.pick({ callId: true }),
});

const runCallSchema = z.object({
  watch: watchSchema.optional(),
  organisationId: idSchema,
  runId: idSchema,
  llmVersion: z.int().positive().optional().describe('Pins the configuration that `request.model` names.'),
  timeoutMs: z
    .int()
    .positive()
    .max(2 ** 31 - 1)
    .describe('For all retries and fallbacks together. Past it the error is a 504, so wait a little longer.'),
  secrets: z
    .array(environmentNameSchema)
    .default([])
    .describe('The names of the secrets that the request may hold. The prompt log masks their values.'),
});

const replyOrError = <Reply extends z.ZodType>(reply: Reply) =>
  z.union([z.object({ reply }), z.object({ error: aiErrorSchema })]);

/** Never streams. The reply always has `usage`, which is an estimate if the provider gave none. */
export const inferChat = defineRpc({
  routingKey: 'ai-gateway.chat.infer.v1',
  confidential: true,
  request: runCallSchema.extend({ request: chatRequestSchema }),
  reply: replyOrError(chatCompletionSchema),
});

export const inferEmbeddings = defineRpc({
  routingKey: 'ai-gateway.embeddings.infer.v1',
  confidential: true,
  request: runCallSchema.extend({ request: embeddingsRequestSchema }),
  reply: replyOrError(embeddingListSchema),
});
