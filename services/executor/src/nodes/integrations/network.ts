import { randomUUID } from 'node:crypto';
import { StepFailure } from '../../steps/step-failure.ts';
import type { EffectContext } from '../node-type.ts';

export { dial } from '@warren/runtime/dial';

export type Guard = Pick<EffectContext['egress'], 'resolve'>;

export interface Endpoint {
  host: string;
  port: number;
}

export const CONNECT_MS = 10_000;
export const CONNECTION_BOUNDS = { most: 100, mostPerKey: 10, idleMs: 30_000 };

const TLS_FAULT = /CERT|SIGNATURE|ISSUER|^ERR_(?:TLS|SSL|OSSL)_/;

const guardIds = new WeakMap<Guard, string>();

/** A connection is shared only within one organisation, and only under the guard that let it through. */
export function connectionKey({ egress, caller }: EffectContext, ...settings: (string | undefined)[]): string {
  const guardId = guardIds.get(egress) ?? randomUUID();
  guardIds.set(egress, guardId);
  return JSON.stringify([guardId, caller.origin.organisationId, ...settings]);
}

export function connectionFailure(server: string, error: unknown): StepFailure {
  if (error instanceof StepFailure) return error;
  const { name, code = name, message } = error as NodeJS.ErrnoException;
  if (name === 'EgressError') return new StepFailure(code, message);
  const cause =
    name === 'AbortError' || name === 'TimeoutError' ? 'it did not answer in time' : (message || code).trim();
  if (TLS_FAULT.test(code)) return new StepFailure('TlsError', `TLS with ${server} failed: ${cause}.`);
  return new StepFailure('ConnectionError', `The connection to ${server} failed: ${cause}.`, { retryable: true });
}

/** Another attempt could make the change twice, so it is left to a person. */
export const unknownOutcome = (server: string): StepFailure =>
  new StepFailure('OutcomeUnknown', `The connection to ${server} broke before it said whether the change was made.`);
