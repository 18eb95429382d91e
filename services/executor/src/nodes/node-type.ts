import type { Json, JsonObject } from '@warren/contracts';
import type { Egress } from '@warren/runtime';
import type { z } from 'zod';
import type { Path } from '../templates/settings-template.ts';

/** A node's result. `port` names the branch to take, and `isReply` makes the output the answer to a waiting caller. */
export interface Result {
  output: Json;
  port?: string;
  isReply?: true;
}

export type Outcome = Result | { waitUntil: Date } | { items: Json[]; concurrency: number };

export interface EffectContext {
  /** The same for every attempt of one step, after a crash too. */
  idempotencyKey: string;
  signal: AbortSignal;
  egress: Pick<Egress, 'request'>;
}

export interface SettingFault {
  path: Path;
  message: string;
  fix?: string;
}

interface Description<Schema extends z.ZodType> {
  type: string;
  summary: string;
  /** The settings once their templates are rendered. */
  config: Schema;
  /** The settings whose templates make a URL. */
  urls?: string[];
  /** It has `nodes` of its own. */
  hasBody?: true;
  /** It lasts as long as its settings say, so a timeout has no meaning. */
  isOpenEnded?: true;
  /** Its ports besides `error`, from the settings as written. */
  ports?(written: JsonObject): string[];
  /** Faults in the settings as written, which the schema cannot see. */
  check?(written: JsonObject): SettingFault[];
}

/** It touches nothing outside, so any number of these run between two commits. */
interface Pure<Config> {
  evaluate(config: Config, now: Date): Outcome;
}

/** It acts on the world, so its start is committed before it and its result after. */
interface Effectful<Config> {
  perform(config: Config, context: EffectContext): Promise<Result>;
}

/** Either kind fails by throwing a `StepFailure`. */
export type NodeType<Schema extends z.ZodType = z.ZodType> = Description<Schema> &
  (Pure<z.output<Schema>> | Effectful<z.output<Schema>>);

export const defineNode = <Schema extends z.ZodType>(type: NodeType<Schema>): NodeType => type;
