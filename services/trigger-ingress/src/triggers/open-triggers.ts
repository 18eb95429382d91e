import { isDeepStrictEqual } from 'node:util';
import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import {
  configChanged,
  type Deployment,
  type Environment,
  fillReferences,
  hasReference,
  type Json,
  mapStrings,
  MissingReference,
  parseOrRefuse,
  Refusal,
  secretsNamedIn,
} from '@warren/contracts';
import { repeat, type Repeating } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS, EnvironmentCache, LOGGER, type Logger } from '@warren/runtime';
import { rejectForNow, Rejection } from '../deliveries/rejection.ts';
import type { OpenTrigger, TriggerKind } from './trigger-kind.ts';
import { TriggerKinds } from './trigger-kinds.ts';

const NO_ENVIRONMENT: Environment = { secrets: {}, vars: {} };
const WARM_EVERY_MS = 200;

interface Slot {
  kind: TriggerKind;
  secrets: string[];
  needsEnvironment: boolean;
  opened?: { environment: Environment; settings: Json; trigger: OpenTrigger };
}

function usesReferences(settings: Json): boolean {
  let found = false;
  mapStrings(settings, (text) => (found ||= hasReference(text)));
  return found;
}

function rejectSettings(error: unknown, { secrets }: Environment): unknown {
  if (!(error instanceof MissingReference || error instanceof Refusal || error instanceof SyntaxError)) return error;
  const cause = Object.values(secrets).reduce((text, secret) => text.replaceAll(secret, '[secret]'), error.message);
  return rejectForNow(`The trigger's settings cannot be used: ${cause}`);
}

/** Turns deployments into triggers that can serve, and does so again only when a secret or a variable changes. */
@Injectable()
export class OpenTriggers implements OnModuleInit, OnModuleDestroy {
  private readonly slots = new WeakMap<Deployment, Slot>();
  private readonly followed = new Map<string, Deployment>();
  /** Workflows whose environment is to be fetched ahead of need, so that they still serve when the broker is down. */
  private readonly cold = new Set<string>();
  private background?: Repeating;

  constructor(
    private readonly kinds: TriggerKinds,
    private readonly environments: EnvironmentCache,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  async onModuleInit(): Promise<void> {
    await this.bus.listen(configChanged, ({ organisationId }) => {
      for (const [id, deployment] of this.followed) if (deployment.organisationId === organisationId) this.cold.add(id);
    });
    this.background = repeat(
      WARM_EVERY_MS,
      (stopped) => this.warm(stopped),
      (err) => this.logger.debug({ err }, 'Could not fetch secrets ahead of need'),
    );
  }

  async onModuleDestroy(): Promise<void> {
    await this.background?.stop();
  }

  /** Takes note of a workflow's newest deployment. */
  follow(deployment: Deployment): void {
    const { workflowId, state, trigger } = deployment;
    if (state === 'enabled' && this.kinds.of(trigger) && this.slotOf(deployment).needsEnvironment) {
      this.followed.set(workflowId, deployment);
      this.cold.add(workflowId);
    } else {
      this.followed.delete(workflowId);
    }
  }

  /** Throws a `Rejection` if the settings cannot be filled in or used. */
  async open(deployment: Deployment): Promise<OpenTrigger> {
    const slot = this.slotOf(deployment);
    const environment = slot.needsEnvironment ? await this.environmentOf(deployment) : NO_ENVIRONMENT;
    const { kind, opened } = slot;
    if (opened?.environment === environment) return opened.trigger;
    try {
      const settings = fillReferences(deployment.trigger.config, environment);
      // Most changes concern other workflows. The trigger then keeps its compiled schemas and its signing keys.
      const isSame = opened && isDeepStrictEqual(opened.settings, settings);
      const trigger = isSame ? opened.trigger : kind.open(parseOrRefuse(kind.schema, settings), deployment);
      slot.opened = { environment, settings, trigger };
      return trigger;
    } catch (error) {
      throw rejectSettings(error, environment);
    }
  }

  /** Why the trigger could take no delivery now, if so. */
  async faultOf(deployment: Deployment): Promise<string | undefined> {
    try {
      if (this.kinds.of(deployment.trigger)) await this.open(deployment);
      return undefined;
    } catch (error) {
      if (error instanceof Rejection) return error.message;
      throw error;
    }
  }

  private slotOf(deployment: Deployment): Slot {
    let slot = this.slots.get(deployment);
    if (slot) return slot;
    const { type, config } = deployment.trigger;
    const kind = this.kinds.of(deployment.trigger);
    if (!kind) throw new Error(`Ingress serves no trigger of type ${type}`);
    slot = { kind, secrets: secretsNamedIn(config), needsEnvironment: usesReferences(config) };
    this.slots.set(deployment, slot);
    return slot;
  }

  private async environmentOf(deployment: Deployment): Promise<Environment> {
    try {
      return await this.environments.get(deployment.organisationId, this.slotOf(deployment).secrets);
    } catch (error) {
      throw rejectForNow(`The trigger's secrets and variables cannot be fetched: ${(error as Error).message}`);
    }
  }

  private async warm(stopped: AbortSignal): Promise<void> {
    for (const workflowId of this.cold) {
      if (stopped.aborted || !this.bus.isReady()) return;
      this.cold.delete(workflowId);
      const deployment = this.followed.get(workflowId);
      try {
        if (deployment) await this.environmentOf(deployment);
      } catch (error) {
        // To the back, so that one which always fails holds up no other.
        this.cold.add(workflowId);
        throw error;
      }
    }
  }
}
