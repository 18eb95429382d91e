import { AsyncLocalStorage } from 'node:async_hooks';

/** Ids, names and counts. Never a payload, a path, a URL or an error's message, any of which may hold a secret. */
export type SpanFacts = Record<string, string | number | boolean | undefined>;

export interface SpanStart {
  kind?: 'server' | 'client' | 'producer' | 'consumer';
  /** A W3C `traceparent`. Without a valid one, the span begins a trace. */
  parent?: string;
  facts?: SpanFacts;
  /** For a span that is written afterwards, whose children had to know its id before. */
  id?: string;
  at?: Date;
}

export interface Span {
  readonly traceparent: string;
  readonly hasEnded: boolean;
  add(facts: SpanFacts): void;
  /** `error` is a code. */
  end(ending?: { error?: string; at?: Date }): void;
}

export interface Tracer {
  start(name: string, start: SpanStart): Span;
}

type Scope = Pick<Span, 'traceparent' | 'hasEnded'> & Partial<Pick<Span, 'add'>>;

const scopes = new AsyncLocalStorage<Scope | undefined>();

/** The process's tracer. While tracing is off there is none, and no scope is ever entered. */
export let tracer: Tracer | undefined;

export function useTracer(given: Tracer | undefined): void {
  tracer = given;
}

/** Timers and connections outlive the work that made them. They must not go on adding to its trace. */
function currentScope(): Scope | undefined {
  const scope = tracer && scopes.getStore();
  return scope?.hasEnded ? undefined : scope;
}

export const currentTraceparent = (): string | undefined => currentScope()?.traceparent;

export const traceIdOf = (traceparent: string | undefined): string | undefined => traceparent?.slice(3, 35);

/** Names another span of the same trace. */
export const withSpanId = (traceparent: string, id: string): string =>
  `${traceparent.slice(0, 36)}${id}${traceparent.slice(52)}`;

export const addToSpan = (facts: SpanFacts): void => currentScope()?.add?.(facts);

/** What an outgoing request needs in order to continue the trace. */
export function traceHeaders(): { traceparent: string } | undefined {
  const traceparent = currentTraceparent();
  return traceparent === undefined ? undefined : { traceparent };
}

/** Runs `work` as part of a span, or of none. */
export const within = <Result>(scope: Scope | undefined, work: () => Result): Result =>
  tracer ? scopes.run(scope, work) : work();

/** Marks the moment at which a trigger fires. The firing carries the result through the outbox and the bus. */
export function traceFiring(triggerType: string, workflowId: string, runId: string): string | undefined {
  const span = tracer?.start(`trigger ${triggerType}`, {
    kind: 'producer',
    parent: currentTraceparent(),
    facts: { 'warren.workflow.id': workflowId, 'warren.run.id': runId },
  });
  span?.end();
  return span?.traceparent;
}
