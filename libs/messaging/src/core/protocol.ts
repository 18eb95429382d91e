import type { z } from 'zod';
import { BusError, codeOf, JobError, messageOf } from '../bus-error.ts';
import type { BusLogger, BusOptions, Codec } from '../bus-options.ts';
import type { Handler, MessageContext } from '../bus.ts';
import type { NoticeContract, RpcContract } from '../contracts.ts';
import { type Arrival, type JobContext, RunningJob } from '../jobs/job-context.ts';
import { jobReply } from '../jobs/wire.ts';
import {
  type Body,
  decode,
  type Decoded,
  describeFaults,
  type Fault,
  type Input,
  inputOf,
  validate,
} from './decoding.ts';
import { assertFits } from './limits.ts';

/** Who answers a contract's requests. */
export interface Endpoint {
  contract: RpcContract;
  /** Takes the parsed request, or an `Input` if `isRaw`. */
  handler: Handler<never, unknown, JobContext>;
  isRaw?: boolean;
  authorize?: Handler<Input<unknown>, unknown, JobContext>;
}

export interface Answer {
  body: string;
  /** Why the request never reached its handler. */
  refusal?: string;
  /** The sender is not authorised, so it is told nothing. */
  isDropped?: boolean;
  /** What the handler threw. It is `declared` if the contract lists it. */
  failure?: { error: unknown; declared: boolean };
}

/** What message bodies mean. Drivers only carry them, which keeps the drivers alike. */
export class Protocol {
  readonly logger: BusLogger;
  private readonly codec: Codec;

  constructor({ codec = JSON, logger = console }: BusOptions) {
    this.codec = codec;
    this.logger = logger;
  }

  encode(routingKey: string, message: unknown): string {
    let body: string | undefined;
    try {
      body = this.codec.stringify(message ?? null);
    } catch {
      // Refused below, like a function or a symbol, for which there is no text and no error.
    }
    if (body === undefined) throw invalidInput(routingKey, [{ field: '', message: 'Cannot be written as JSON' }]);
    assertFits(routingKey, body);
    return body;
  }

  decode<Schema extends z.ZodType>(schema: Schema, body: Body): Decoded<z.output<Schema>> {
    return decode(this.codec, schema, body);
  }

  /** Never rejects: whatever the request or the handler does, the caller gets a reply. */
  async answer({ contract, handler, isRaw, authorize }: Endpoint, body: Body, arrival: Arrival): Promise<Answer> {
    const { routingKey, confidential } = contract;
    const context = new RunningJob(routingKey, arrival);
    const request = this.decode(contract.request, body);
    try {
      if (authorize && (await authorize(inputOf(request, body), context)) !== true) {
        this.logger.warn({ routingKey, ...contextOf(arrival.requestId) }, 'Dropped a job that is not authorised');
        return { body: '', isDropped: true };
      }
      if (isRaw) return await this.runHandler(contract, handler, inputOf(request, body), context);
      if (request.ok) return await this.runHandler(contract, handler, request.value, context);
      const error = invalidInput(routingKey, request.faults);
      return { body: this.encodeFailure(error), refusal: describeFaults(request.faults) };
    } catch (error) {
      const err = confidential ? withoutContent(error) : error;
      this.logger.error({ err, routingKey, ...contextOf(arrival.requestId) }, 'A request handler failed');
      const internal = new BusError('Internal', `${routingKey} failed unexpectedly.`);
      return { body: this.encodeFailure(internal), failure: { error, declared: false } };
    } finally {
      context.end();
    }
  }

  /** Logs what a caller would have been told, for a job that has none. `answer` has logged any other failure. */
  reportUnheard({ routingKey }: RpcContract, { refusal, failure }: Answer): void {
    if (refusal !== undefined) this.logger.warn({ routingKey }, 'Dropped an invalid request');
    if (failure?.declared) this.logger.warn({ routingKey, code: codeOf(failure.error) }, 'A job with no caller failed');
  }

  encodeFailure({ code, message, details }: Pick<BusError, 'code' | 'message' | 'details'>): string {
    const error = details === undefined ? { code, message } : { code, message, details };
    return this.codec.stringify({ ok: false, error });
  }

  /** Returns the reply's value, or throws its error. */
  readReply<Reply extends z.ZodType>(contract: RpcContract<z.ZodType, Reply>, body: Body): z.output<Reply> {
    const envelope = this.decode(jobReply, body);
    if (!envelope.ok) throw invalidReply(contract.routingKey, envelope.faults);
    if (!envelope.value.ok) {
      const { code, message, details } = envelope.value.error;
      const { routingKey, errorDetails = {} } = contract;
      const schema = Object.hasOwn(errorDetails, code) && errorDetails[code];
      if (!schema) throw new BusError(code, message, details);
      const checked = validate(schema, details);
      throw checked.ok
        ? new JobError(routingKey, code, message, checked.value)
        : invalidReply(routingKey, checked.faults);
    }
    const reply = validate(contract.reply, envelope.value.value);
    if (!reply.ok) throw invalidReply(contract.routingKey, reply.faults);
    return reply.value;
  }

  /** Never rejects: nobody waits for a notice, so a failure can only be logged. */
  async hear<Payload extends z.ZodType>(
    { routingKey, payload }: NoticeContract<Payload>,
    handler: Handler<z.output<Payload>>,
    body: Body,
  ): Promise<void> {
    const notice = this.decode(payload, body);
    if (!notice.ok) {
      this.logger.warn({ routingKey, reason: describeFaults(notice.faults) }, 'Dropped an invalid notice');
      return;
    }
    try {
      await handler(notice.value, {});
    } catch (err) {
      this.logger.error({ err, routingKey }, 'A notice handler failed');
    }
  }

  private async runHandler(
    contract: RpcContract,
    handler: Endpoint['handler'],
    message: unknown,
    context: JobContext,
  ): Promise<Answer> {
    let value: unknown;
    try {
      value = await handler(message as never, context);
    } catch (error) {
      const code = codeOf(error);
      if (typeof code !== 'string' || !contract.errors.includes(code)) throw error;
      const { details } = error as { details?: unknown };
      return {
        body: this.encodeFailure({ code, message: messageOf(error), details }),
        failure: { error, declared: true },
      };
    }
    return { body: this.codec.stringify(value === undefined ? { ok: true } : { ok: true, value }) };
  }
}

export const contextOf = (requestId: unknown): MessageContext => (typeof requestId === 'string' ? { requestId } : {});

const invalidInput = (routingKey: string, faults: Fault[]) =>
  new BusError('InvalidInput', `Invalid message for ${routingKey}: ${describeFaults(faults)}`, faults);

const invalidReply = (routingKey: string, faults: Fault[]) =>
  new BusError('InvalidReply', `Invalid reply from ${routingKey}: ${describeFaults(faults)}`, faults);

/** An error's message and fields may quote the request, as a failed query does. Its kind and place cannot. */
function withoutContent(error: unknown): object {
  const { name, stack = '' } = (error ?? {}) as Partial<Error>;
  const frames = stack
    .replace(messageOf(error), '')
    .split('\n')
    .filter((line) => line.startsWith('    at '));
  return { name, code: codeOf(error), frames: frames.map((line) => line.trim()) };
}
