import { z } from 'zod';
import { refusalCodes } from './refusal.ts';

export const serviceNames = ['config', 'executor', 'trigger-ingress', 'scheduler', 'ai-gateway', 'api'] as const;
export type ServiceName = (typeof serviceNames)[number];

type RoutingKey = `${string}.v${1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}`;

/** A request with one reply. A `confidential` one carries a secret, so no broker may keep it on disk. */
export function defineRpc<Request extends z.ZodType, Reply extends z.ZodType>(rpc: {
  routingKey: RoutingKey;
  request: Request;
  reply: Reply;
  confidential?: boolean;
}) {
  return { kind: 'rpc', errors: refusalCodes, ...rpc } as const;
}

/** A durable fact. Each of its `groups` gets it at least once, even a group that has never been up. */
export function defineEvent<Payload extends z.ZodType>(event: {
  routingKey: RoutingKey;
  payload: Payload;
  groups: readonly ServiceName[];
}) {
  return { kind: 'event', ...event } as const;
}

/** A hint for the replicas that are up now. It may be lost, so it only ever saves time. */
export function defineNotice<Payload extends z.ZodType>(notice: { routingKey: RoutingKey; payload: Payload }) {
  return { kind: 'notice', ...notice } as const;
}

/** Any replica of the service answers. */
export const pingService = (name: ServiceName) =>
  defineRpc({ routingKey: `${name}.ping.v1`, request: z.object({}), reply: z.object({ ready: z.boolean() }) });
