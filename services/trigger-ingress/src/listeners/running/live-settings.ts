import { isDeepStrictEqual } from 'node:util';
import {
  type Deployment,
  fillReferences,
  hasReference,
  type Json,
  secretsNamedIn,
  stringifyJson,
} from '@warren/contracts';
import type { EnvironmentCache } from '@warren/runtime';
import { concealer } from './faults.ts';

type Reading = { settings: Json; secrets: string[] } | { fault: string };

/** A listener's settings with their secrets and variables filled in, as they were when it started. */
export class LiveSettings {
  private first?: Reading;
  private hide = concealer([]);

  constructor(
    private readonly deployment: Deployment,
    private readonly environments: EnvironmentCache,
  ) {}

  /** Throws if something that they name is missing. */
  async load(): Promise<Json> {
    this.first = await this.read();
    if ('fault' in this.first) throw new Error(this.first.fault);
    this.hide = concealer(this.first.secrets);
    return this.first.settings;
  }

  async haveChanged(): Promise<boolean> {
    return !isDeepStrictEqual(this.first, await this.read());
  }

  readonly conceal = (text: string): string => this.hide(text);

  private async read(): Promise<Reading> {
    const { organisationId, trigger } = this.deployment;
    const { config } = trigger;
    if (!hasReference(stringifyJson(config))) return { settings: config, secrets: [] };
    try {
      const environment = await this.environments.get(organisationId, secretsNamedIn(config));
      return { settings: fillReferences(config, environment), secrets: Object.values(environment.secrets) };
    } catch (error) {
      return { fault: (error as Error).message };
    }
  }
}
