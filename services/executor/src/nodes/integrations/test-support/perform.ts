import { randomUUID } from 'node:crypto';
import { EgressError } from '@warren/runtime';

/** A guard under which the given names, and nothing else, lead to loopback. */
export function guardFor(...hosts) {
  const asked = [];
  return {
    asked,
    async resolve(host) {
      asked.push(host);
      if (!hosts.includes(host)) throw new EgressError('EgressRefused', `${host} is refused.`);
      return [{ address: '127.0.0.1', family: 4 }];
    },
  };
}

const egress = guardFor('127.0.0.1', 'localhost');
const caller = { origin: { organisationId: randomUUID(), at: new Date().toISOString() } };

/** Performs one node without an executor, for a test that chooses its guard, its signal or its key. */
export async function perform(node, settings, context = {}) {
  const signal = AbortSignal.timeout(25_000);
  const given = { egress, caller, signal, written: settings, scope: {}, idempotencyKey: randomUUID(), ...context };
  return (await node.perform(node.config.parse(settings), given)).output;
}

export const failureOf = (performing) =>
  performing.then(
    (output) => ({ output }),
    ({ code, message, options }) => ({
      code,
      message,
      retryable: options?.retryable ?? false,
      details: options?.details,
    }),
  );

/** What config would give for a registered add-on. */
export function addonAt(type, connectionString) {
  const { hostname: host, port, username, password } = new URL(connectionString);
  return {
    ...{ id: 'addon-0123456789ab', label: 'Test', type, origin: 'registered', setAt: new Date().toISOString() },
    ...{ connectionString, host, port: Number(port), username, password: decodeURIComponent(password) },
  };
}
