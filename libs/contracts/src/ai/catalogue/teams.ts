import { z } from 'zod';
import { defineRpc } from '../../basics/messages.ts';
import { nothingSchema, pageOf, pageQuerySchema } from '../../basics/values.ts';
import { actorSchema } from '../../identity/actor.ts';
import { entrySchema, expectedVersionSchema } from './entries.ts';
import { llmNameSchema, memberNameSchema } from './names.ts';

export const teamSettingsSchema = z.object({ llm: z.string().nullable() });
export type TeamSettings = z.infer<typeof teamSettingsSchema>;

export const teamSchema = entrySchema.extend({
  ...teamSettingsSchema.shape,
  agents: z.array(z.string()).describe('The names of its agents.'),
});
export type Team = z.infer<typeof teamSchema>;

const teamRequest = z.object({ actor: actorSchema, name: memberNameSchema });

export const putTeam = defineRpc({
  routingKey: 'ai-gateway.team.put.v1',
  request: teamRequest.extend({
    llm: llmNameSchema.nullable().default(null).describe('The configuration of each agent that has none of its own.'),
    expectedVersion: expectedVersionSchema,
  }),
  reply: teamSchema,
});

export const getTeam = defineRpc({ routingKey: 'ai-gateway.team.get.v1', request: teamRequest, reply: teamSchema });

/** In order of name. */
export const listTeams = defineRpc({
  routingKey: 'ai-gateway.team.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema }),
  reply: pageOf(teamSchema),
});

/** A `Conflict` while it has agents. */
export const deleteTeam = defineRpc({
  routingKey: 'ai-gateway.team.delete.v1',
  request: teamRequest,
  reply: nothingSchema,
});
