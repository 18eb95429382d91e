import { isDeepStrictEqual } from 'node:util';
import {
  addonReferenceSchema,
  type Deployment,
  fillReferences,
  hasReference,
  type Json,
  type ResolvedAddon,
  secretsNamedIn,
  stringifyJson,
} from '@warren/contracts';
import type { EnvironmentCache } from '@warren/runtime';
import { concealer } from './faults.ts';

interface Filled {
  settings: Json;
  secrets: string[];
  addon?: ResolvedAddon;
}
type Reading = Filled | { fault: string };

/** A listener's settings with their secrets, variables and add-on filled in, as they were when it started. */
export class LiveSettings {
  private first?: Reading;
  private hide = concealer([]);

  constructor(
    private readonly deployment: Deployment,
    private readonly environments: EnvironmentCache,
  ) {}

  /** Throws if a secret or a variable that they name is missing. */
  async load(): Promise<Filled> {
    this.first = await this.read();
    if ('fault' in this.first) throw new Error(this.first.fault);
    this.hide = concealer(this.first.secrets);
    return this.first;
  }

  async haveChanged(): Promise<boolean> {
    return !isDeepStrictEqual(this.first, await this.read());
  }

  readonly conceal = (text: string): string => this.hide(text);

  private async read(): Promise<Reading> {
    const { organisationId, trigger } = this.deployment;
    const { config } = trigger;
    const reference = addonReferenceSchema.safeParse(config.addon).data;
    if (!reference && !hasReference(stringifyJson(config))) return { settings: config, secrets: [] };
    try {
      const environment = await this.environments.get(
        organisationId,
        secretsNamedIn(config),
        reference ? [reference] : [],
      );
      const [addon] = Object.values(environment.addons ?? {});
      const secrets = [...Object.values(environment.secrets), ...(addon ? [addon.connectionString] : [])];
      return { settings: fillReferences(config, environment), secrets, addon };
    } catch (error) {
      return { fault: (error as Error).message };
    }
  }
}
