import * as rpc from '@warren/contracts';
import { type Route, route } from './route.ts';

/** What the AI gateway manages, by OpenAPI tag. Inference itself is forwarded to it, not served here. */
export const aiRoutesByTag: Record<string, Route[]> = {
  'LLM configurations': [
    route('GET /llm-configs', rpc.listLlmConfigs, { id: 'listLlmConfigs', summary: 'List LLM configurations.' }),
    route('GET /llm-configs/{name}', rpc.getLlmConfig, { id: 'getLlmConfig', summary: 'Get an LLM configuration.' }),
    route('PUT /llm-configs/{name}', rpc.putLlmConfig, {
      id: 'putLlmConfig',
      summary: 'Create or replace an LLM configuration. Callers use its name as their model.',
    }),
    route('DELETE /llm-configs/{name}', rpc.deleteLlmConfig, {
      id: 'deleteLlmConfig',
      summary: 'Delete an LLM configuration that is not in use.',
    }),
  ],
  'Teams and agents': [
    route('GET /teams', rpc.listTeams, { id: 'listTeams', summary: 'List teams.' }),
    route('GET /teams/{name}', rpc.getTeam, { id: 'getTeam', summary: 'Get a team with the names of its agents.' }),
    route('PUT /teams/{name}', rpc.putTeam, { id: 'putTeam', summary: 'Create or replace a team.' }),
    route('DELETE /teams/{name}', rpc.deleteTeam, { id: 'deleteTeam', summary: 'Delete a team that has no agents.' }),
    route('GET /agents', rpc.listAgents, { id: 'listAgents', summary: 'List agents.' }),
    route('GET /agents/{name}', rpc.getAgent, { id: 'getAgent', summary: 'Get an agent with its resolved LLM.' }),
    route('PUT /agents/{name}', rpc.putAgent, { id: 'putAgent', summary: 'Create or replace an agent.' }),
    route('DELETE /agents/{name}', rpc.deleteAgent, { id: 'deleteAgent', summary: 'Delete an agent.' }),
  ],
  'AI usage': [
    route('GET /usage', rpc.listUsage, {
      id: 'listUsage',
      summary: 'Add up requests and tokens, by key, model, run or day.',
    }),
    route('GET /keys/{keyId}/limits', rpc.getKeyLimits, {
      id: 'getKeyLimits',
      summary: "Get a key's AI limits, and what it has used of them.",
    }),
    route('PUT /keys/{keyId}/limits', rpc.putKeyLimits, {
      id: 'putKeyLimits',
      summary: "Replace a key's AI rate limits and token budgets.",
    }),
    route('DELETE /keys/{keyId}/limits', rpc.deleteKeyLimits, {
      id: 'deleteKeyLimits',
      summary: "Remove a key's AI limits.",
    }),
    route('GET /usage/prompts', rpc.listPrompts, { id: 'listPrompts', summary: 'Read the prompt log, newest first.' }),
    route('DELETE /usage/prompts', rpc.deletePrompts, {
      id: 'deletePrompts',
      summary: 'Delete logged prompts: those that match, or all.',
      status: 200,
    }),
  ],
};
