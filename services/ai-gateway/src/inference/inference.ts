import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { ServiceContext } from '@warren/runtime';
import { AiError, type Answered, type CallOptions, type Target, Upstream } from '../upstream/index.ts';
import { Accounting } from './accounting.ts';
import type { Bill } from './bill.ts';
import type { Call } from './call.ts';
import type { AnyChunk, AnyReply, AnyRequest, Endpoint, StreamingEndpoint } from './endpoints.ts';
import { toAiError } from './errors.ts';
import { Routing } from './routing.ts';

/** Less than the HTTP server's own grace, so that a stream can still be told why it ends. */
const SHUTDOWN_GRACE_MS = 8000;

/** May give a promise, to hold the next chunk back. */
export type ChunkSink<Chunk> = (chunk: Chunk, target: Target) => Promise<void> | undefined;

type Work<Request, Result> = (targets: Target[], request: Request, options: CallOptions, bill: Bill) => Promise<Result>;

function optionsOf({ controller, deadline, organisationId, userId, upstreamRequestId }: Call): CallOptions {
  const headers: Record<string, string> = { 'x-organization-id': organisationId, 'x-request-id': upstreamRequestId };
  if (userId) headers['x-user-id'] = userId;
  return { signal: controller.signal, deadline, headers };
}

/** Takes a call from its model's name to a reply that is accounted for, whether it came over HTTP or the bus. */
@Injectable()
export class Inference implements BeforeApplicationShutdown {
  private readonly underWay = new Map<Call, Promise<unknown>>();

  constructor(
    private readonly routing: Routing,
    private readonly accounting: Accounting,
    private readonly upstream: Upstream,
    { stopping }: ServiceContext,
  ) {
    stopping.addEventListener('abort', () => setTimeout(() => this.abortAll(), SHUTDOWN_GRACE_MS).unref());
  }

  /** Every call is accounted for before the last usage is stored. */
  async beforeApplicationShutdown(): Promise<void> {
    this.abortAll();
    await Promise.allSettled(this.underWay.values());
  }

  answer<Request extends AnyRequest, Reply extends AnyReply>(
    endpoint: Endpoint<Request, Reply>,
    request: Request,
    call: Call,
  ): Promise<Answered<Reply>> {
    return this.track(endpoint, request, call, async (targets, limited, options, bill) => {
      const { target, reply } = await endpoint.send(this.upstream, targets, limited, options);
      bill.target = target;
      bill.add(endpoint.textOf(reply), reply.usage);
      reply.usage ??= bill.estimatedUsage();
      return { target, reply };
    });
  }

  /** Gives `sink` every chunk but the one with the usage, which it resolves to. */
  stream<Request extends AnyRequest, Chunk extends AnyChunk>(
    endpoint: StreamingEndpoint<Request, AnyReply, Chunk>,
    request: Request,
    call: Call,
    sink: ChunkSink<Chunk>,
  ): Promise<Answered<Chunk | undefined>> {
    return this.track(endpoint, request, call, async (targets, limited, options, bill) => {
      const { target, chunks } = await endpoint.stream(this.upstream, targets, limited, options);
      bill.target = target;
      let last: Chunk | undefined;
      for await (const chunk of chunks) {
        last = chunk;
        bill.add(endpoint.textOfChunk(chunk), chunk.usage);
        if (!chunk.usage) await sink(chunk, target);
      }
      return { target, reply: last && { ...last, choices: [], usage: last.usage ?? bill.estimatedUsage() } };
    });
  }

  private track<Request extends AnyRequest, Result>(
    endpoint: Endpoint<Request, AnyReply>,
    request: Request,
    call: Call,
    work: Work<Request, Result>,
  ): Promise<Result> {
    const result = this.run(endpoint, request, call, work).finally(() => this.underWay.delete(call));
    this.underWay.set(call, result);
    return result;
  }

  private async run<Request extends AnyRequest, Result>(
    endpoint: Endpoint<Request, AnyReply>,
    request: Request,
    call: Call,
    work: Work<Request, Result>,
  ): Promise<Result> {
    const { signal } = call.controller;
    const route = await this.routing.routeOf(call, request.model);
    signal.throwIfAborted();
    const account = await this.accounting.open(call, route, endpoint, request);
    const { bill, reservation } = account;
    try {
      const limited = reservation?.maxTokens ? { ...request, max_tokens: reservation.maxTokens } : request;
      return await work(route.targets, limited, optionsOf(call), bill);
    } catch (thrown) {
      const error: unknown = signal.aborted ? signal.reason : thrown;
      bill.error = toAiError(error);
      throw error;
    } finally {
      await this.accounting.close(account);
    }
  }

  private abortAll(): void {
    const reason = new AiError({ status: 503, code: 'gateway_unavailable', message: 'The gateway is shutting down.' });
    for (const { controller } of this.underWay.keys()) controller.abort(reason);
  }
}
