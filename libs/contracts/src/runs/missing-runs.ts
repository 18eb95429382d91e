import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { idSchema } from '../basics/values.ts';

const runIds = z.object({ runIds: z.array(idSchema) });

/** Which of these runs are not stored. Whoever fired them asks, to learn of a firing that the broker lost. */
export const findMissingRuns = defineRpc({ routingKey: 'executor.runs.missing.v1', request: runIds, reply: runIds });
