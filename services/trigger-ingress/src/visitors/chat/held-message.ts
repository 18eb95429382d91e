import { deploymentSchema, instantSchema, type JsonObject, jsonObjectSchema, parseJson } from '@warren/contracts';
import type { EntityManager } from 'typeorm';
import { z } from 'zod';
import { type Turn, turns } from './turns.ts';

/** All that a run needs but its history, so that any replica can start it later, on the version that accepted it. */
const heldMessageSchema = z.object({
  deployment: deploymentSchema,
  receivedAt: instantSchema,
  clientAddress: z.string(),
  requestId: z.string().optional(),
  replyTo: z.string().optional(),
  historyLength: z.int(),
  fields: jsonObjectSchema,
  entry: jsonObjectSchema,
});
export type HeldMessage = z.infer<typeof heldMessageSchema>;

export async function findHeld(
  manager: EntityManager,
  where: Pick<Turn, 'session' | 'position'> | Pick<Turn, 'organisationId' | 'runId'>,
): Promise<{ turn: Turn; message: HeldMessage } | undefined> {
  const turn = await manager.createQueryBuilder(turns, 'turn').addSelect('turn.held').where(where).getOne();
  return turn?.held ? { turn, message: heldMessageSchema.parse(parseJson(turn.held)) } : undefined;
}

export const outputOf = ({ fields, entry }: HeldMessage, position: number, history: JsonObject[]): JsonObject => ({
  ...fields,
  history,
  currentMessage: entry,
  messageMetadata: {
    timestamp: entry.timestamp ?? null,
    historyLength: history.length,
    isFirstMessage: position === 0,
  },
});
