import type { Readable } from 'node:stream';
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

export interface StoredFile {
  stream: Readable;
  size: number;
  contentType: string;
  filename: string | null;
}

export interface EffectContext {
  /** The same for every attempt of one step, after a crash too. */
  idempotencyKey: string;
  /** Aborts at the step's timeout, and when its run is cancelled. */
  signal: AbortSignal;
  egress: Pick<Egress, 'request' | 'resolve'>;
  /** Gives nothing unless `url` names one of the organisation's own stored files. */
  openFile(url: string): Promise<StoredFile | undefined>;
  /** The settings before their templates were rendered. What differs from these came from data. */
  written: JsonObject;
  /** What the node's templates see. With `seesAll`, that is all that they could see, except secrets. */
  scope: Record<string, Json>;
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
  /** The settings that are program text, and so are never rendered as templates. */
  literals?: string[];
  seesAll?: true;
  /** Ends what it keeps between steps, such as connections. It must still work afterwards. */
  close?(): Promise<void>;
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
