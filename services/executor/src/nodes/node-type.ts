import type { Readable } from 'node:stream';
import type { Json, JsonObject, ResolvedAddon, RunError, RunStatus } from '@warren/contracts';
import type { Egress } from '@warren/runtime';
import type { z } from 'zod';
import type { ApprovalRequested, ApprovalState } from '../approvals/approval-stream.ts';
import type { EntryType, RunCreated } from '../runs/run-events.ts';
import type { Path } from '../templates/settings-template.ts';
import type { Reply } from '../workers/reply.ts';
import type { CompiledWorkflow } from '../workflow-file/workflow.ts';
import type { Gateway } from './ai/gateway.ts';

/** A node's result. `port` names the branch to take, and `isReply` makes the output the answer to a waiting caller. */
export interface Result {
  output: Json;
  port?: string;
  isReply?: true;
}

/** The step waits for something outside its run. It is performed again at a signal, or at that time. */
export interface Pending {
  pendingUntil: Date;
}

/** One thing that a step has done, and must not do again. */
export interface Entry {
  type: EntryType;
  value: Json;
}

/** A stage of the step is done. Once its entries are committed to the journal, the step is performed again. */
export interface Progress {
  entries: [Entry, ...Entry[]];
}

/** What earlier stages recorded, oldest first, in this attempt or in any before it. */
export interface Journal {
  own(): Entry[];
  /** The values that any step of the run recorded, in the order in which the steps began their journals. */
  ofRun(type: EntryType): IteratorObject<Json>;
}

/** Another run says when it has ended. The time is only in case that message is dead-lettered. */
export const pendingOnChildren = (): Pending => ({ pendingUntil: new Date(Date.now() + 3_600_000) });

export type Outcome = Result | Pending | { waitUntil: Date } | { items: Json[]; concurrency: number };

export interface StoredFile {
  stream: Readable;
  size: number;
  contentType: string;
  filename: string | null;
}

export interface Caller {
  runId: string;
  step: string;
  origin: RunCreated;
}

export interface ChildOrder {
  runId: string;
  workflow: string;
  input: Json;
  isAwaited: boolean;
  /** Whether to retry the run if it exists and has failed. */
  retries: boolean;
}

export interface RunTools {
  /** The current version of the workflow of that name or id, enabled or not. */
  workflowOf(caller: Caller, given: string): Promise<{ id: string; workflow: CompiledWorkflow }>;
  /** Starts the run unless it exists, and says how it stands. */
  ensureChild(caller: Caller, order: ChildOrder): Promise<{ status: RunStatus; error: RunError | null; result: Json }>;
  retry(
    caller: Caller,
    runId: string,
    bound: { key: string; most: number },
  ): Promise<{ outcome: 'retried' | 'exhausted' | 'skipped'; retries: number }>;
}

export interface JobOrder {
  /** The step's idempotency key. */
  id: string;
  attemptKey: string;
  job: string;
  input: Json;
  /** `null` for the organisation's virtual host. */
  addon: string | null;
  timeoutMs: number;
}

export interface WorkerTools {
  /** Sends the job unless this attempt has, and says how it stands. */
  ask(caller: Caller, order: JobOrder): Promise<Reply | Pending>;
}

/** All that effects act through. */
export interface Tools {
  egress: EffectContext['egress'];
  blobs: { open(organisationId: string, url: string): Promise<StoredFile | undefined> };
  runs: RunTools;
  workers: WorkerTools;
  gateway: Gateway;
  /** The URL of the organisation's own virtual host. */
  organisationBroker(organisationId: string): Promise<string>;
  askApproval(id: string, request: ApprovalRequested): Promise<ApprovalState>;
}

export interface EffectContext {
  caller: Caller;
  tools: Tools;
  /** This attempt has begun before: it was pending, it finished a stage, or a crash cut it off. */
  isResumed: boolean;
  journal: Journal;
  /** For a value that is to be stored outside the step's output. */
  mask: (value: Json) => Json;
  /** The secrets that its settings may hold. */
  secretNames: string[];
  /** Those that its workflow names and that exist. Their passwords are masked as secrets are. */
  addons?: Record<string, ResolvedAddon>;
  /** The same for every attempt of one step, after a crash too. */
  idempotencyKey: string;
  /** Tells this attempt from the step's others, those before a retry of the run included. */
  attemptKey: string;
  /** Aborts at the step's timeout, and when its run is cancelled. */
  signal: AbortSignal;
  /** That timeout, which each stage has anew. */
  timeoutMs: number;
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
  /** What later nodes read under its id, in a sentence for the reference. */
  output: string;
  /** The settings once their templates are rendered. */
  config: Schema;
  /** The settings whose templates make a URL. */
  urls?: string[];
  /** The settings that are program text, and so are never rendered as templates. */
  literals?: string[];
  seesAll?: true;
  /** Its `addon` setting names an add-on, whose connection the run is then given. */
  takesAddon?: true;
  /** Ends what it keeps between steps, such as connections. It must still work afterwards. */
  close?(): Promise<void>;
  /** The settings whose templates make HTML. */
  markup?: string[];
  /** It acts only on Warren's own database, bus and services. Their outage is waited out, and costs it no attempt. */
  isInternal?: true;
  /** What follows it must say which outcome it follows. */
  needsPort?: true;
  /** It has `nodes` of its own. */
  hasBody?: true;
  /** It lasts as long as its settings say, so a timeout has no meaning. */
  isOpenEnded?: true;
  /** For a node that sets no `timeoutSeconds`, if the usual one would be too short. */
  defaultTimeoutSeconds?: number;
  /** For a node that is pending while its time runs, and so may be given more than an hour. */
  longestTimeoutSeconds?: number;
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
  perform(config: Config, context: EffectContext): Promise<Result | Pending | Progress>;
}

/** Either kind fails by throwing a `StepFailure`. */
export type NodeType<Schema extends z.ZodType = z.ZodType> = Description<Schema> &
  (Pure<z.output<Schema>> | Effectful<z.output<Schema>>);

export const defineNode = <Schema extends z.ZodType>(type: NodeType<Schema>): NodeType => type;
