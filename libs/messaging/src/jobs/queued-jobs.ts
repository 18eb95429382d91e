import { randomUUID } from 'node:crypto';
import type { BusParts } from '../amqp/parts.ts';
import { headersFor, JSON_TYPE } from '../amqp/properties.ts';
import { pause } from '../amqp/waiting.ts';
import { BusError, codeOf, isTransient, messageOf, unavailable } from '../bus-error.ts';
import type { DispatchOptions } from '../bus.ts';
import type { RpcContract } from '../contracts.ts';
import type { Limiter } from '../core/limiter.ts';
import { MAX_MESSAGE_BYTES, MIB } from '../core/limits.ts';
import type { Answer, Endpoint } from '../core/protocol.ts';
import { PermanentFailure, type QueueContext, type Queues } from '../queues/queues.ts';
import { deadlineIn, jobExchange, jobQueue, requestProperties } from './wire.ts';

/** Nobody waits for the job, so its failure is left to the queue's retries and dead letters. */
function throwIfFailed({ refusal, failure }: Answer): void {
  if (refusal !== undefined) throw new PermanentFailure(refusal);
  if (failure?.declared) throw new PermanentFailure(`${String(codeOf(failure.error))}: ${messageOf(failure.error)}`);
  if (failure) throw failure.error;
}

/** The jobs that need the broker's confirms: those that are dispatched, and those that are durable. */
export class QueuedJobs {
  private readonly namespace: string;

  constructor(
    private readonly queues: Queues,
    private readonly parts: BusParts,
  ) {
    this.namespace = parts.topology.namespace;
  }

  declare(name: string): Promise<void> {
    return this.queues.declare(jobQueue(name, this.namespace));
  }

  async dispatch(contract: RpcContract, body: string, options: DispatchOptions = {}): Promise<void> {
    const { routingKey, durable } = contract;
    const { timeoutMs, replyTo, requestId } = options;
    const properties = {
      ...requestProperties(contract, options, timeoutMs),
      contentType: JSON_TYPE,
      requestId,
      ttlMs: timeoutMs === undefined ? undefined : Math.max(1, Math.ceil(timeoutMs)),
      replyTo: replyTo?.queue,
      correlationId: replyTo?.correlationId,
    };
    const content = Buffer.from(body);
    if (durable) return this.queues.send(jobQueue(routingKey, this.namespace), content, properties);
    try {
      await this.queues.send(jobExchange(this.namespace), content, { ...properties, routingKey });
    } catch (error) {
      throw codeOf(error) === 'Unroutable' ? unavailable(`Nobody serves ${routingKey}.`) : error;
    }
  }

  /** Serves a durable job, which is acknowledged only once its reply is safe. */
  async serve(endpoint: Endpoint, limiter: Limiter) {
    const { protocol } = this.parts;
    const { routingKey } = endpoint.contract;
    const stopping = new AbortController();
    const run = async (body: Uint8Array, delivery: QueueContext) => {
      const { requestId, messageId, headers, signal: lost } = delivery;
      const deadline = deadlineIn(headers);
      const isLost = () => lost.aborted;
      if (isLost()) return;
      if (deadline !== undefined && deadline <= Date.now()) {
        protocol.logger.warn({ routingKey, messageId, requestId }, 'Dropped a job whose deadline has passed');
        return;
      }
      const answer = await protocol.answer(endpoint, body, { requestId, messageId, headers, deadline, lost });
      // The broker has the job again, and a handler that gave up for that reason has not failed.
      if (answer.isDropped || (answer.failure && isLost())) return;
      if (delivery.replyTo) await this.reply(delivery.replyTo, answer.body, delivery, stopping.signal);
      else throwIfFailed(answer);
    };
    const subscription = await this.queues.consume(
      jobQueue(routingKey, this.namespace),
      (body, delivery) => limiter.run(() => run(body, delivery)),
      { concurrency: limiter.concurrency },
    );
    return {
      get isRunning() {
        return subscription.health.ok;
      },
      stop() {
        stopping.abort();
        return subscription.stop();
      },
    };
  }

  /** Holds on to the result through an outage, since giving the job back would run it again. */
  private async reply(name: string, body: string, delivery: QueueContext, stopping: AbortSignal): Promise<void> {
    const { protocol, publisher } = this.parts;
    const { correlationId, signal: lost } = delivery;
    const route = { name, exchange: '', routingKey: name, needs: [] };
    // Not mandatory, because the broker would return every direct reply.
    const properties = {
      persistent: true,
      contentType: JSON_TYPE,
      messageId: randomUUID(),
      correlationId,
      headers: headersFor(delivery),
    };
    const tooLarge = () =>
      new BusError('TooLarge', `A durable job's reply may be ${MAX_MESSAGE_BYTES / MIB} MiB at most.`);
    const content = Buffer.from(
      Buffer.byteLength(body) > MAX_MESSAGE_BYTES ? protocol.encodeFailure(tooLarge()) : body,
    );
    for (;;) {
      try {
        await publisher.send(route, content, properties);
        return;
      } catch (error) {
        if (!isTransient(error)) throw new PermanentFailure(`Its reply was refused: ${messageOf(error)}`);
        if (lost.aborted) return;
        if (stopping.aborted) throw error;
        await pause(500, lost);
      }
    }
  }
}
