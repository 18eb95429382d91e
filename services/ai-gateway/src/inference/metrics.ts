import { Injectable } from '@nestjs/common';
import { Counter, Histogram, Registry } from 'prom-client';
import type { Charge } from './bill.ts';

/** /metrics needs no key, so no label names an organisation, a key or a model. */
@Injectable()
export class InferenceMetrics {
  private readonly calls: Histogram<'endpoint' | 'provider' | 'status'>;
  private readonly tokens: Counter<'provider' | 'kind' | 'source'>;
  private readonly refusals: Counter<'code'>;

  constructor(registry: Registry) {
    const registers = [registry];
    this.calls = new Histogram({
      name: 'warren_ai_call_duration_seconds',
      help: 'Calls to models, to the end of the reply. A stream that fails has the status of its error.',
      labelNames: ['endpoint', 'provider', 'status'],
      buckets: [0.1, 0.5, 2.5, 10, 30, 120, 600],
      registers,
    });
    this.tokens = new Counter({
      name: 'warren_ai_tokens_total',
      help: 'Prompt and completion tokens, as reported by the provider or as estimated.',
      labelNames: ['provider', 'kind', 'source'],
      registers,
    });
    this.refusals = new Counter({
      name: 'warren_ai_limited_calls_total',
      help: "Calls that a key's limits refused, by the error's code.",
      labelNames: ['code'],
      registers,
    });
  }

  called(endpoint: string, provider: string, status: number, seconds: number, charge: Charge): void {
    const source = charge.isEstimate ? 'estimated' : 'reported';
    this.calls.observe({ endpoint, provider, status }, seconds);
    this.tokens.inc({ provider, kind: 'prompt', source }, charge.promptTokens);
    this.tokens.inc({ provider, kind: 'completion', source }, charge.completionTokens);
  }

  limited(code: string): void {
    this.refusals.inc({ code });
  }
}
