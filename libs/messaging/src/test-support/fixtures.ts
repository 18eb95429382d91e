import { z } from 'zod';

export const add = {
  kind: 'rpc',
  routingKey: 'maths.add.v1',
  request: z.object({ a: z.number(), b: z.number().default(0) }),
  reply: z.number(),
  errors: ['Overflow'],
} as const;

export const echo = { kind: 'rpc', routingKey: 'echo.v1', request: z.any(), reply: z.any(), errors: [] } as const;

export const unlock = {
  kind: 'rpc',
  routingKey: 'vault.unlock.v1',
  request: z.object({ password: z.string() }),
  reply: z.string(),
  errors: [],
  confidential: true,
} as const;

export const ordered = {
  kind: 'event',
  routingKey: 'order.placed.v1',
  payload: z.object({ id: z.number() }),
  groups: ['billing'],
} as const;

export const viewed = { kind: 'event', routingKey: 'page.viewed.v1', payload: z.any(), groups: [] } as const;

export const changed = {
  kind: 'notice',
  routingKey: 'price.changed.v1',
  payload: z.object({ id: z.number() }),
} as const;

export const failure = (code, message = code, details?) => Object.assign(new Error(message), { code, details });

/** A handler that records each message, and finishes only after `open`. */
export function gate(result?) {
  const { promise, resolve } = Promise.withResolvers();
  const entered = [];
  const handler = (message) => {
    entered.push(message);
    return promise;
  };
  return { entered, handler, open: () => resolve(result) };
}

/** A handler that records each message. */
export function recorder() {
  const seen = [];
  return { seen, handler: (message) => void seen.push(message) };
}

export function recordingLogger() {
  const lines = [];
  const record = (fields, message) => void lines.push({ ...fields, message });
  return { lines, warn: record, error: record };
}
