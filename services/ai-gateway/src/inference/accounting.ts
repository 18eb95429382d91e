import { Inject, Injectable } from '@nestjs/common';
import { stringifyJson } from '@warren/contracts';
import { addToSpan, EnvironmentCache, LOGGER, type Logger } from '@warren/runtime';
import { AiError } from '../upstream/index.ts';
import { LimitedKeys, PromptLog, type Reservation, Reservations, UsageRecorder } from '../usage/index.ts';
import { Bill } from './bill.ts';
import type { Call } from './call.ts';
import type { AnyReply, AnyRequest, Endpoint } from './endpoints.ts';
import { InferenceMetrics } from './metrics.ts';
import type { Route } from './routing.ts';

/** A shorter text turns up everywhere by chance. */
const SHORTEST_MASKED = 4;
/** A prompt's estimate runs high, so this share of the context window is always taken to be free. */
const LEAST_ROOM = 1 / 8;

export interface Account {
  call: Call;
  route: Route;
  endpoint: string;
  request: AnyRequest;
  bill: Bill;
  reservation?: Reservation;
  /** Set if prompts are logged. */
  mask?: (text: string) => string;
  openedAt: number;
}

/** Servers refuse a `max_tokens` that does not fit into the context window beside the prompt. */
function longestReply({ config: { contextWindow }, targets }: Route, promptTokens: number): number {
  const room = Math.max(contextWindow - promptTokens, Math.ceil(contextWindow * LEAST_ROOM));
  return Math.min(room, ...targets.map(({ maxOutputTokens = Infinity }) => maxOutputTokens));
}

/** All that is checked before a call and written down after it. */
@Injectable()
export class Accounting {
  constructor(
    private readonly limitedKeys: LimitedKeys,
    private readonly reservations: Reservations,
    private readonly usage: UsageRecorder,
    private readonly prompts: PromptLog,
    private readonly environments: EnvironmentCache,
    private readonly metrics: InferenceMetrics,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  /** Throws a 429 if the key's limits have no room for the call. Whatever it opens must be closed. */
  async open<Request extends AnyRequest>(
    call: Call,
    route: Route,
    endpoint: Endpoint<Request, AnyReply>,
    request: Request,
  ): Promise<Account> {
    const { logPrompts } = route.config;
    const bill = new Bill(() => endpoint.demandOf(request).promptTokens, logPrompts);
    const account: Account = { call, route, endpoint: endpoint.name, request, bill, openedAt: performance.now() };
    if (logPrompts) account.mask = await this.maskFor(call);
    if (call.keyId === null || !this.limitedKeys.has(call.keyId)) return account;

    const demand = endpoint.demandOf(request);
    const modelMaxTokens = longestReply(route, demand.promptTokens);
    try {
      account.reservation = await this.reservations.reserve(call.keyId, { ...demand, modelMaxTokens });
    } catch (error) {
      if (error instanceof AiError) this.metrics.limited(error.code ?? error.type);
      throw error;
    }
    return account;
  }

  async close({ call, route, endpoint, request, bill, reservation, mask, openedAt }: Account): Promise<void> {
    const { organisationId, keyId, runId, requestId, upstreamRequestId } = call;
    const { name: model, provider } = bill.target ?? route.config;
    const { error } = bill;
    const charge = bill.charge();
    const { promptTokens, completionTokens } = charge;
    const tokens = promptTokens + completionTokens;
    const status = error?.status ?? 200;

    this.usage.record({
      organisationId,
      keyId,
      runId,
      model,
      requests: 1,
      failedRequests: error ? 1 : 0,
      promptTokens,
      completionTokens,
      estimatedTokens: charge.isEstimate ? tokens : 0,
    });
    this.metrics.called(endpoint, provider, status, (performance.now() - openedAt) / 1000, charge);
    addToSpan({
      'gen_ai.provider.name': provider,
      'gen_ai.request.model': model,
      'gen_ai.usage.input_tokens': promptTokens,
      'gen_ai.usage.output_tokens': completionTokens,
      'warren.ai.status': status,
    });
    // Not the error's message, in which a provider may quote the prompt.
    this.logger.info({ requestId, upstreamRequestId, keyId, runId, model, status, tokens }, 'Inference');
    if (mask) {
      const reply = [bill.text, error?.message].filter(Boolean).join('\n');
      const texts = { request: mask(stringifyJson(request)), reply: mask(reply) };
      this.prompts.add({ organisationId, keyId, runId, requestId: upstreamRequestId, model, ...texts });
    }
    if (reservation) await this.reservations.settle(reservation, tokens);
  }

  private async maskFor({ organisationId, secrets: names = [] }: Call): Promise<(text: string) => string> {
    const secrets = names.length > 0 ? (await this.environments.get(organisationId, names)).secrets : {};
    const inJson = (text: string) => JSON.stringify(text).slice(1, -1);
    const needles = Object.entries(secrets)
      .filter(([, value]) => value.length >= SHORTEST_MASKED)
      // A tool call's arguments are JSON within JSON.
      .flatMap(([name, value]) =>
        [value, inJson(value), inJson(inJson(value)), encodeURIComponent(value)].map((form) => ({ name, form })),
      )
      .sort((a, b) => b.form.length - a.form.length);
    return (text) => needles.reduce((masked, { name, form }) => masked.replaceAll(form, `[secret ${name}]`), text);
  }
}
