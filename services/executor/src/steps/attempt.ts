import { type Environment, fieldPath, type Json, Refusal, type StepError, stringifyJson } from '@warren/contracts';
import { isOutage } from '@warren/event-store';
import type { EffectContext, Outcome, Progress, Tools } from '../nodes/node-type.ts';
import type { StepEvent } from '../runs/run-events.ts';
import { SecretMask } from '../secrets/secret-mask.ts';
import { type Scope } from '../templates/template.ts';
import { plainMessages } from '../workflow-file/faults.ts';
import type { GraphNode, RetryPolicy } from '../workflow-file/workflow.ts';
import { approvalLinksOf, type Frame, type RunContext, scopeOf, stepIdOf } from './frame.ts';
import { journalOf } from './journal.ts';
import { StepFailure } from './step-failure.ts';
import { StepInputs } from './step-inputs.ts';
import { checkedSize } from './value-size.ts';

const OUTAGE_PAUSE_MS = 1000;
const MOST_OUTAGE_PAUSE_MS = 60_000;
const MOST_MESSAGE_LENGTH = 2000;
const MOST_DETAILS_LENGTH = 64 * 1024;

/** A call to the outside, ready to be made once its start is committed. It never rejects. */
export interface Effect {
  step: string;
  perform(tools: Tools, signal: AbortSignal): Promise<StepEvent[]>;
}

const shortened = (text: string, length: number) => (text.length > length ? `${text.slice(0, length)}…` : text);

/** Keeps a large value's small fields, such as a status beside a body. */
function shortenedDetails(details: Json): Json {
  const shorten = (value: Json) => {
    const text = typeof value === 'string' ? value : stringifyJson(value);
    return text.length > MOST_DETAILS_LENGTH ? shortened(text, MOST_DETAILS_LENGTH) : value;
  };
  if (typeof details !== 'object' || details === null || Array.isArray(details)) return shorten(details);
  return Object.fromEntries(Object.entries(details).map(([key, value]) => [key, shorten(value)]));
}

export function backoffOf({ backoffMs, factor, maxBackoffMs }: RetryPolicy, attempt: number, askedMs = 0): number {
  return Math.min(Math.max(backoffMs * factor ** (attempt - 1), askedMs), Math.max(maxBackoffMs, backoffMs));
}

/** Whoever has a link can decide, so it is masked as a secret is. */
function withLinksAsSecrets(frame: Frame, context: RunContext): Environment {
  const links = approvalLinksOf(frame, context).map(
    ([, { signature }], at) => [`APPROVAL_LINK_${at + 1}`, signature] as const,
  );
  return { ...context.environment, secrets: { ...context.environment.secrets, ...Object.fromEntries(links) } };
}

function failureOf(thrown: unknown): StepFailure {
  if (thrown instanceof StepFailure) return thrown;
  return thrown instanceof Refusal
    ? new StepFailure(thrown.code, thrown.message)
    : new StepFailure('InternalError', String(thrown));
}

/** A step's own failure may quote another party, in words that sound like an outage. */
const isOwnOutage = (error: unknown) =>
  error instanceof Refusal ? error.code === 'Unavailable' : !(error instanceof StepFailure) && isOutage(error);

function fileFailure(error: unknown): never {
  throw new StepFailure('FileUnavailable', `A stored file cannot be read: ${(error as Error).message}`, {
    retryable: true,
  });
}

/** One try at one step. It turns whatever the node does into an event that holds no secret. */
export class Attempt {
  private readonly mask: SecretMask;
  private readonly inputs: StepInputs;
  private scope: Scope = {};

  constructor(
    private readonly node: GraphNode,
    private readonly id: { step: string; attempt: number },
    private readonly frame: Frame,
    private readonly context: RunContext,
  ) {
    const environment = node.reads.includes('approvals') ? withLinksAsSecrets(frame, context) : context.environment;
    this.mask = SecretMask.of(environment);
    this.inputs = new StepInputs(environment, node.written);
  }

  begin(now: Date, isResumed: boolean): { event: StepEvent; effect?: Effect } {
    const { type } = this.node;
    try {
      const config = this.settings();
      if ('evaluate' in type) return { event: this.reached(type.evaluate(config, now), now) };
      return {
        event: { type: 'StepStarted', at: now.toISOString(), ...this.id },
        effect: {
          step: this.id.step,
          perform: (tools, signal) =>
            this.timed((limit) => type.perform(config, this.effectContext(tools, limit, isResumed)), signal),
        },
      };
    } catch (error) {
      return { event: this.failed(error, now) };
    }
  }

  /** Ends a step that waited or looped. */
  finish(outputFrom: (inputs: StepInputs) => Json, now: Date): StepEvent {
    try {
      const output = outputFrom(this.inputs);
      checkedSize(output);
      this.inputs.assertWhole(output);
      return this.reached({ output }, now);
    } catch (error) {
      return this.failed(error, now);
    }
  }

  failed(thrown: unknown, now: Date): StepEvent {
    const failure = failureOf(thrown);
    const { retry, isGuarded } = this.node;
    const event = { at: now.toISOString(), ...this.id, error: this.describe(failure) };
    if (!failure.options.retryable || this.id.attempt >= retry.attempts) {
      return { type: 'StepFailed', ...event, isHandled: isGuarded };
    }
    const delayMs = backoffOf(retry, this.id.attempt, failure.options.retryAfterMs);
    return { type: 'StepRetrying', ...event, until: new Date(now.getTime() + delayMs).toISOString() };
  }

  private settings(): unknown {
    const { type, reads } = this.node;
    this.scope = scopeOf(reads, this.frame, this.context, this.inputs);
    const rendered = this.node.renderSettings(this.scope);
    this.inputs.assertWhole(rendered);
    const settings = type.config.safeParse(rendered, { error: plainMessages });
    if (settings.success) return settings.data;
    const faults = settings.error.issues.map(({ path, message }) => `${fieldPath(['config', ...path])}: ${message}`);
    throw new StepFailure('InvalidSetting', faults.join(' '));
  }

  private effectContext(tools: Tools, signal: AbortSignal, isResumed: boolean): EffectContext {
    const { runId, run } = this.context;
    const { secrets: _, ...scope } = this.scope;
    return {
      ...{ tools, signal, isResumed, scope },
      caller: { runId, step: this.id.step, origin: run.origin },
      idempotencyKey: stepIdOf(runId, this.id.step),
      attemptKey: `${run.steps.get(this.id.step)?.startedAt} ${this.id.attempt}`,
      journal: journalOf(run, this.id.step, this.inputs),
      timeoutMs: this.node.timeoutMs,
      secretNames: Object.keys(this.context.environment.secrets),
      addons: this.context.environment.addons,
      written: this.node.written,
      egress: tools.egress,
      openFile: (url) => tools.blobs.open(run.origin.organisationId, url).catch(fileFailure),
      mask: (value) => this.inputs.conceal(value, false).value,
    };
  }

  private async timed(
    perform: (signal: AbortSignal) => Promise<Outcome | Progress>,
    stopped: AbortSignal,
  ): Promise<StepEvent[]> {
    const { timeoutMs, type } = this.node;
    const limit = new AbortController();
    const timer = type.isOpenEnded ? undefined : setTimeout(() => limit.abort(), timeoutMs);
    try {
      const outcome = await perform(AbortSignal.any([stopped, limit.signal]));
      return 'entries' in outcome ? this.progressed(outcome, new Date()) : [this.reached(outcome, new Date())];
    } catch (error) {
      if (type.isInternal && isOwnOutage(error)) return [this.paused(new Date())];
      if (!limit.signal.aborted) return [this.failed(error, new Date())];
      const message = `The step took longer than its timeout of ${timeoutMs / 1000} s.`;
      return [this.failed(new StepFailure('Timeout', message, { retryable: true }), new Date())];
    } finally {
      clearTimeout(timer);
    }
  }

  /** Each pause is longer than the last, so that a long outage does not fill the run's stream. */
  private paused(now: Date): StepEvent {
    const { pauses = 0 } = this.context.run.steps.get(this.id.step) ?? {};
    const pauseMs = Math.min(OUTAGE_PAUSE_MS * (pauses + 1), MOST_OUTAGE_PAUSE_MS);
    return this.reached({ pendingUntil: new Date(now.getTime() + pauseMs) }, now);
  }

  private progressed({ entries }: Progress, now: Date): StepEvent[] {
    return entries.map(({ type, value }) => {
      const { value: entry, secrets } = this.inputs.conceal(value, true);
      return { type, at: now.toISOString(), ...this.id, entry, secrets };
    });
  }

  private reached(outcome: Outcome, now: Date): StepEvent {
    const event = { at: now.toISOString(), ...this.id };
    if ('waitUntil' in outcome) return { type: 'StepWaiting', ...event, until: outcome.waitUntil.toISOString() };
    if ('pendingUntil' in outcome) return { type: 'StepPending', ...event, until: outcome.pendingUntil.toISOString() };
    if ('items' in outcome) {
      const { value: items, secrets } = this.inputs.conceal(outcome.items, false);
      return { type: 'StepLooping', ...event, items, secrets, concurrency: outcome.concurrency };
    }
    const { value: output, secrets } = this.inputs.conceal(outcome.output, 'perform' in this.node.type);
    return { type: 'StepSucceeded', ...event, ...outcome, output, secrets };
  }

  // Masked before it is cut short, because half a secret could no longer be found.
  private describe({ code, message, options: { details, severity } }: StepFailure): StepError {
    return {
      code: this.mask.maskText(code),
      message: shortened(this.mask.maskText(message), MOST_MESSAGE_LENGTH),
      ...(severity && { severity }),
      ...(details !== undefined && { details: shortenedDetails(this.mask.conceal(details).value) }),
    };
  }
}
