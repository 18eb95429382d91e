import { z } from 'zod';
import type { Broker } from './brokers.ts';

const timeoutMs = 30_000;

const named = z.looseObject({ name: z.string() });
const inVhost = z.array(z.looseObject({ vhost: z.string().optional() })).default([]);
const permissions = z.array(z.looseObject({ user: z.string(), vhost: z.string() })).default([]);

/** What `rabbitmqctl export_definitions` writes. Fields that are not named here are kept. */
export const definitionsSchema = z.looseObject({
  vhosts: z.array(named),
  users: z.array(named.extend({ password_hash: z.string().nullish() })),
  permissions,
  topic_permissions: permissions,
  global_parameters: z.array(named).default([]),
  parameters: inVhost,
  policies: inVhost,
  queues: inVhost,
  exchanges: inVhost,
  bindings: inVhost,
});
export type Definitions = z.output<typeof definitionsSchema>;

const IN_A_VHOST = [
  'permissions',
  'topic_permissions',
  'parameters',
  'policies',
  'queues',
  'exchanges',
  'bindings',
] as const;
const COUNTED = ['vhosts', 'users', 'permissions', 'policies', 'queues', 'exchanges', 'bindings'] as const;

export const contentsOf = (definitions: Definitions): Record<string, number> =>
  Object.fromEntries(COUNTED.map((kind) => [kind, definitions[kind].length]));

/** One vhost, with the users who may use it. */
function within(all: Definitions, vhost: string): Definitions {
  const own = Object.fromEntries(IN_A_VHOST.map((kind) => [kind, all[kind].filter((each) => each.vhost === vhost)]));
  const isUser = (name: string) => all.permissions.some((each) => each.vhost === vhost && each.user === name);
  return {
    ...all,
    ...own,
    vhosts: all.vhosts.filter(({ name }) => name === vhost),
    users: all.users.filter(({ name }) => isUser(name)),
    global_parameters: [],
  };
}

export async function exportDefinitions({ api, vhost }: Broker): Promise<Definitions> {
  const all = await api.get('/definitions', definitionsSchema, { timeoutMs });
  return vhost === undefined ? all : within(all, vhost);
}

/**
 * Adds what is missing, and removes nothing. A user who exists keeps the password and tags of today, and Warren's own
 * users their permissions, so that an old backup locks nobody out and brings back no password that was replaced.
 */
export async function importDefinitions({ api, ownUsers }: Broker, saved: Definitions): Promise<void> {
  const users = new Set((await api.get('/users', z.array(named))).map(({ name }) => name));
  const granted = await api.get('/permissions', permissions);
  const isOpenToChange = ({ user, vhost }: { user: string; vhost: string }) =>
    !ownUsers.includes(user) || !granted.some((each) => each.user === user && each.vhost === vhost);
  const definitions: Definitions = {
    ...saved,
    users: saved.users.filter(({ name }) => !users.has(name)),
    permissions: saved.permissions.filter(isOpenToChange),
    topic_permissions: saved.topic_permissions.filter(isOpenToChange),
    // These say which broker it is, and not how it is set up.
    global_parameters: saved.global_parameters.filter(
      ({ name }) => !/^(?:internal_cluster_id|cluster_name)$/.test(name),
    ),
  };
  const secrets = saved.users.map(({ password_hash: hash }) => hash ?? '');
  await api.post('/definitions', definitions, { timeoutMs, secrets });
}
