import { type Firing, getFiring, getScheduledFiring, Refusal } from '@warren/contracts';
import { type Bus, BusError } from '@warren/messaging';

export const ASK_MS = 3000;

/** What ingress or the scheduler has stored for a run. Nothing, only if both say that they have none. */
export function askForFiring(bus: Bus, organisationId: string, runId: string): Promise<Firing | undefined> {
  const ask = (source: typeof getFiring) => bus.call(source, { organisationId, runId }, { timeoutMs: ASK_MS });
  return Promise.any([getFiring, getScheduledFiring].map(ask)).catch((failure: unknown) => {
    const errors = (failure as AggregateError).errors as unknown[];
    if (errors.every((error) => error instanceof BusError && error.code === 'NotFound')) return undefined;
    throw new Refusal('Unavailable', 'The run is not stored, and a service that may have started it is away.');
  });
}
