import { Inject, Injectable } from '@nestjs/common';
import { type Actor, listWorkflows, resolveEnvironment } from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import { BUS } from '@warren/runtime';

const BRIEFLY = { timeoutMs: 2000 };
/** Even the smallest embedding models have this. */
const LEAST_LIKELY_WINDOW = 256;

export const aboutWindow = (tokens: number): string[] =>
  tokens < LEAST_LIKELY_WINDOW
    ? [`A context window of ${tokens} tokens is tiny. For ${tokens}k, write ${tokens}000.`]
    : [];

/**
 * Secrets and workflows belong to other services, and may be made later, so a missing one is no refusal. The change is
 * stored by now: where the owner does not answer, or the key may not look, there is no warning.
 */
@Injectable()
export class Warnings {
  constructor(@Inject(BUS) private readonly bus: Bus) {}

  async aboutCredential({ organisationId }: Actor, name: string | null): Promise<string[]> {
    if (name === null) return [];
    const found = await this.bus
      .call(resolveEnvironment, { organisationId, secrets: [name] }, BRIEFLY)
      .catch(() => null);
    if (!found || Object.hasOwn(found.secrets, name)) return [];
    return [`The secret ${name} is not set. Set it before the model is called.`];
  }

  async aboutTools(actor: Actor, names: string[]): Promise<string[]> {
    const pages = await Promise.all(
      names.map((name) => this.bus.call(listWorkflows, { actor, name }, BRIEFLY).catch(() => null)),
    );
    return names
      .filter((_, at) => pages[at]?.items.length === 0)
      .map((name) => `There is no workflow named ${name}. Deploy it before the agent runs.`);
  }
}
