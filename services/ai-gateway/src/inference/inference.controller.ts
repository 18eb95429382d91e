import { randomUUID } from 'node:crypto';
import { Controller, Inject } from '@nestjs/common';
import {
  inferChat,
  inferEmbeddings,
  INFERENCE_PULSE_MS,
  inferenceAbandoned,
  inferencePulse,
  type InferenceWatch,
  locateGateway,
} from '@warren/contracts';
import type { Bus, MessageContext, PayloadOf, RequestOf } from '@warren/messaging';
import { OnNotice, Rpc } from '@warren/messaging/nest';
import { BUS, reachableUrl, ServiceContext } from '@warren/runtime';
import { LRUCache } from 'lru-cache';
import { AiError } from '../upstream/index.ts';
import { type AnyReply, type AnyRequest, chat, embeddings, type Endpoint } from './endpoints.ts';
import { Inference } from './inference.ts';

/** A call spends nearly all of its time waiting for a model. */
const CALLS_AT_ONCE = { concurrency: 1000 };

const givenUp = () => new AiError({ status: 499, code: 'cancelled', message: 'The run gave the call up.' });

type RunCall<Request> = Omit<RequestOf<typeof inferChat>, 'request'> & { request: Request };

/** What other services ask of the gateway. */
@Controller()
export class InferenceController {
  private readonly url: string;
  private readonly watched = new Map<string, AbortController>();
  /** Such a call may still be waiting its turn, and must not be paid for when that comes. */
  private readonly abandoned = new LRUCache<string, true>({ max: 20_000 });

  constructor(
    private readonly inference: Inference,
    context: ServiceContext,
    @Inject(BUS) private readonly bus: Bus,
  ) {
    this.url = reachableUrl(context, 'WARREN_AI_GATEWAY_URL');
  }

  @Rpc(locateGateway)
  locate() {
    return { url: this.url };
  }

  @Rpc(inferChat, CALLS_AT_ONCE)
  chat({ request, ...run }: RequestOf<typeof inferChat>, context: MessageContext) {
    const { stream: _stream, stream_options: _options, ...whole } = request;
    return this.answer(chat, { ...run, request: whole }, context);
  }

  @Rpc(inferEmbeddings, CALLS_AT_ONCE)
  embed(call: RequestOf<typeof inferEmbeddings>, context: MessageContext) {
    return this.answer(embeddings, call, context);
  }

  @OnNotice(inferenceAbandoned)
  abandon({ callId }: PayloadOf<typeof inferenceAbandoned>): void {
    this.abandoned.set(callId, true);
    this.watched.get(callId)?.abort(givenUp());
  }

  /** Gives the function that ends it. */
  private startWatch({ callId, address }: InferenceWatch, controller: AbortController): () => void {
    const pulse = () => this.bus.notify(inferencePulse, { callId }, { to: address });
    const timer = setInterval(pulse, INFERENCE_PULSE_MS);
    this.watched.set(callId, controller);
    pulse();
    return () => {
      clearInterval(timer);
      this.watched.delete(callId);
    };
  }

  private async answer<Request extends AnyRequest, Reply extends AnyReply>(
    endpoint: Endpoint<Request, Reply>,
    { request, timeoutMs, watch, ...run }: RunCall<Request>,
    { requestId }: MessageContext,
  ) {
    if (watch && this.abandoned.has(watch.callId)) return { error: givenUp().toJSON() };
    const controller = new AbortController();
    const timer = setTimeout(() => {
      const message = `The model ${request.model} did not answer within ${timeoutMs / 1000} s.`;
      controller.abort(new AiError({ status: 504, code: 'timeout', message }));
    }, timeoutMs);
    const endWatch = watch && this.startWatch(watch, controller);
    const deadline = Date.now() + timeoutMs;
    const call = { ...run, keyId: null, requestId, upstreamRequestId: randomUUID(), controller, deadline };
    try {
      return { reply: (await this.inference.answer(endpoint, request, call)).reply };
    } catch (error) {
      if (error instanceof AiError) return { error: error.toJSON() };
      throw error;
    } finally {
      clearTimeout(timer);
      endWatch?.();
    }
  }
}
