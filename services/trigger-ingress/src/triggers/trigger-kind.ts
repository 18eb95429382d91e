import type { Deployment, JsonObject, TriggerType } from '@warren/contracts';
import type { z } from 'zod';
import type { Route } from '../deployments/route-claims.ts';
import type { Call } from '../http/call.ts';

/** One version of one workflow's trigger, with its secrets filled in. */
export interface OpenTrigger {
  /** Answers the call, or throws a `Rejection`. */
  serve(call: Call): Promise<void>;
}

/** A type of trigger. Each has a folder here, and is listed in `TriggerKinds`. */
export interface TriggerKind<Config = unknown> {
  readonly type: TriggerType;
  readonly schema: z.ZodType<Config>;
  /** Where every trigger of this type listens. Each has the parameter `:workflowId`. */
  readonly sharedPaths?: readonly string[];
  /** The routes that a trigger takes for itself, from its settings as they were written. */
  routesOf?(config: JsonObject): Route[];
  /** Does all that need not be done for each delivery. A `SyntaxError` means that the settings are of no use. */
  open(config: Config, deployment: Deployment): OpenTrigger;
}
