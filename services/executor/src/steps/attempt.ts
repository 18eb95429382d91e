import { fieldPath, type Json, type StepError, stringifyJson } from '@warren/contracts';
import { v5 } from 'uuid';
import type { EffectContext, Outcome } from '../nodes/node-type.ts';
import type { StepEvent } from '../runs/run-events.ts';
import { SecretMask } from '../secrets/secret-mask.ts';
import { type Scope } from '../templates/template.ts';
import { plainMessages } from '../workflow-file/faults.ts';
import type { GraphNode, RetryPolicy } from '../workflow-file/workflow.ts';
import { type Frame, type RunContext, scopeOf } from './frame.ts';
import { StepFailure } from './step-failure.ts';
import { StepInputs } from './step-inputs.ts';
import { checkedSize } from './value-size.ts';

const MOST_MESSAGE_LENGTH = 2000;
const MOST_DETAILS_LENGTH = 64 * 1024;

/** A call to the outside, ready to be made once its start is committed. It never rejects. */
export interface Effect {
  step: string;
  perform(egress: EffectContext['egress'], signal: AbortSignal): Promise<StepEvent>;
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

/** One try at one step. It turns whatever the node does into an event that holds no secret. */
export class Attempt {
  private readonly mask: SecretMask;
  private readonly inputs: StepInputs;
  private scope: Scope = {};

  constructor(
    private readonly node: GraphNode,
    private readonly id: { step: string; attempt: number },
    private readonly context: RunContext,
  ) {
    this.mask = SecretMask.of(context.environment);
    this.inputs = new StepInputs(context.environment, node.written);
  }

  begin(frame: Frame, now: Date): { event: StepEvent; effect?: Effect } {
    const { type } = this.node;
    try {
      const config = this.settingsIn(frame);
      if ('evaluate' in type) return { event: this.reached(type.evaluate(config, now), now) };
      return {
        event: { type: 'StepStarted', at: now.toISOString(), ...this.id },
        effect: {
          step: this.id.step,
          perform: (egress, signal) => this.timed((context) => type.perform(config, context), egress, signal),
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
    const failure = thrown instanceof StepFailure ? thrown : new StepFailure('InternalError', String(thrown));
    const { retry, isGuarded } = this.node;
    const event = { at: now.toISOString(), ...this.id, error: this.describe(failure) };
    if (!failure.options.retryable || this.id.attempt >= retry.attempts) {
      return { type: 'StepFailed', ...event, isHandled: isGuarded };
    }
    const delayMs = backoffOf(retry, this.id.attempt, failure.options.retryAfterMs);
    return { type: 'StepRetrying', ...event, until: new Date(now.getTime() + delayMs).toISOString() };
  }

  private settingsIn(frame: Frame): unknown {
    const { type, reads } = this.node;
    this.scope = scopeOf(reads, frame, this.context, this.inputs);
    const rendered = this.node.renderSettings(this.scope);
    this.inputs.assertWhole(rendered);
    const settings = type.config.safeParse(rendered, { error: plainMessages });
    if (settings.success) return settings.data;
    const faults = settings.error.issues.map(({ path, message }) => `${fieldPath(['config', ...path])}: ${message}`);
    throw new StepFailure('InvalidSetting', faults.join(' '));
  }

  private async timed(
    perform: (context: EffectContext) => Promise<Outcome>,
    egress: EffectContext['egress'],
    stopped: AbortSignal,
  ): Promise<StepEvent> {
    const { timeoutMs } = this.node;
    const limit = new AbortController();
    const timer = setTimeout(() => limit.abort(), timeoutMs);
    const { secrets: _, ...scope } = this.scope;
    const idempotencyKey = v5(this.id.step, this.context.runId);
    try {
      const outcome = await perform({
        idempotencyKey,
        egress,
        written: this.node.written,
        scope,
        openFile: () => Promise.resolve(undefined),
        signal: AbortSignal.any([stopped, limit.signal]),
      });
      return this.reached(outcome, new Date());
    } catch (error) {
      if (!limit.signal.aborted) return this.failed(error, new Date());
      const message = `The step took longer than its timeout of ${timeoutMs / 1000} s.`;
      return this.failed(new StepFailure('Timeout', message, { retryable: true }), new Date());
    } finally {
      clearTimeout(timer);
    }
  }

  private reached(outcome: Outcome, now: Date): StepEvent {
    const event = { at: now.toISOString(), ...this.id };
    if ('waitUntil' in outcome) return { type: 'StepWaiting', ...event, until: outcome.waitUntil.toISOString() };
    if ('items' in outcome) {
      const { value: items, secrets } = this.inputs.conceal(outcome.items, false);
      return { type: 'StepLooping', ...event, items, secrets, concurrency: outcome.concurrency };
    }
    const { value: output, secrets } = this.inputs.conceal(outcome.output, 'perform' in this.node.type);
    return { type: 'StepSucceeded', ...event, ...outcome, output, secrets };
  }

  // Masked before it is cut short, because half a secret could no longer be found.
  private describe({ code, message, options: { details } }: StepFailure): StepError {
    return {
      code: this.mask.maskText(code),
      message: shortened(this.mask.maskText(message), MOST_MESSAGE_LENGTH),
      ...(details !== undefined && { details: shortenedDetails(this.mask.conceal(details).value) }),
    };
  }
}
