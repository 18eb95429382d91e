import { pause } from '../amqp/waiting.ts';
import { BusError, codeOf, isTransient, messageOf, unavailable } from '../bus-error.ts';
import type { DispatchOptions } from '../bus.ts';
import type { RpcContract } from '../contracts.ts';
import type { Limiter } from '../core/limiter.ts';
import { MAX_MESSAGE_BYTES, MIB } from '../core/limits.ts';
import type { Answer, Endpoint, Protocol } from '../core/protocol.ts';
import { bytes } from '../queues/definitions.ts';
import { PermanentFailure, type QueueContext, type Queues } from '../queues/queues.ts';
import { deadlineIn, jobExchange, jobQueue, requestProperties } from './wire.ts';

const contentType = 'application/json';

/** Nobody waits for the job, so its failure is left to the queue's retries and dead letters. */
function throwIfFailed({ refusal, failure }: Answer): void {
  if (refusal !== undefined) throw new PermanentFailure(refusal);
  if (failure?.declared) throw new PermanentFailure(`${String(codeOf(failure.error))}: ${messageOf(failure.error)}`);
  if (failure) throw failure.error;
}

/** The jobs that need the broker's confirms: those that are dispatched, and those that are durable. */
export class QueuedJobs {
  constructor(
    private readonly queues: Queues,
    private readonly protocol: Protocol,
    private readonly namespace: string,
  ) {}

  declare(name: string): Promise<void> {
    return this.queues.declare(jobQueue(name, this.namespace));
  }

  async dispatch(contract: RpcContract, body: string, options: DispatchOptions = {}): Promise<void> {
    const { routingKey, durable } = contract;
    const { timeoutMs, replyTo, requestId } = options;
    const properties = {
      ...requestProperties(contract, options, timeoutMs),
      contentType,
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
    const stopping = new AbortController();
    const run = async (body: Uint8Array, delivery: QueueContext) => {
      const { requestId, messageId, headers, signal: lost } = delivery;
      const deadline = deadlineIn(headers);
      const isStale = () => lost.aborted || (deadline !== undefined && deadline <= Date.now());
      if (isStale()) return;
      const answer = await this.protocol.answer(endpoint, body, { requestId, messageId, headers, deadline, lost });
      // The broker has the job again, and a handler that gave up for that reason has not failed.
      if (answer.isDropped || (answer.failure && lost.aborted)) return;
      if (delivery.replyTo) await this.reply(delivery.replyTo, answer.body, delivery, stopping.signal);
      else throwIfFailed(answer);
    };
    const subscription = await this.queues.consume(
      jobQueue(endpoint.contract.routingKey, this.namespace),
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
    const { correlationId, requestId, signal: lost } = delivery;
    const queue = { kind: 'queue', name, payload: bytes, existing: true } as const;
    const tooLarge = () =>
      new BusError('TooLarge', `A durable job's reply may be ${MAX_MESSAGE_BYTES / MIB} MiB at most.`);
    const content = Buffer.from(
      Buffer.byteLength(body) > MAX_MESSAGE_BYTES ? this.protocol.encodeFailure(tooLarge()) : body,
    );
    for (;;) {
      try {
        await this.queues.send(queue, content, { contentType, correlationId, requestId, mandatory: false });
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
