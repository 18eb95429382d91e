import { z } from 'zod';
import { BusError, codeOf, messageOf } from '../bus-error.ts';
import type { BusLogger, BusOptions, Codec } from '../bus-options.ts';
import type { Handler, MessageContext } from '../bus.ts';
import type { NoticeContract, RpcContract } from '../contracts.ts';
import { type Body, decode, type Decoded, describeFaults, type Fault, validate } from './decoding.ts';
import { assertFits } from './limits.ts';

const replyEnvelope = z.discriminatedUnion('ok', [
  z.object({ ok: z.literal(true), value: z.unknown().optional() }),
  z.object({
    ok: z.literal(false),
    error: z.object({ code: z.string(), message: z.string(), details: z.unknown().optional() }),
  }),
]);

export interface Answer {
  body: string;
  /** Why the request never reached its handler. */
  refusal?: string;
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
    let body: string;
    try {
      body = this.codec.stringify(message ?? null);
    } catch {
      throw invalidInput(routingKey, [{ field: '', message: 'Cannot be written as JSON' }]);
    }
    assertFits(routingKey, body);
    return body;
  }

  decode<Schema extends z.ZodType>(schema: Schema, body: Body): Decoded<z.output<Schema>> {
    return decode(this.codec, schema, body);
  }

  /** Never rejects: whatever the request or the handler does, the caller gets a reply. */
  async answer<Request extends z.ZodType>(
    contract: RpcContract<Request>,
    handler: Handler<z.output<Request>, unknown>,
    body: Body,
    context: MessageContext,
  ): Promise<Answer> {
    const request = this.decode(contract.request, body);
    if (!request.ok) {
      const error = invalidInput(contract.routingKey, request.faults);
      return { body: this.encodeFailure(error), refusal: describeFaults(request.faults) };
    }
    try {
      return { body: await this.runHandler(contract, () => handler(request.value, context)) };
    } catch (error) {
      const { routingKey, confidential } = contract;
      const err = confidential ? withoutContent(error) : error;
      this.logger.error({ err, routingKey, ...context }, 'A request handler failed');
      return { body: this.encodeFailure(new BusError('Internal', `${routingKey} failed unexpectedly.`)) };
    }
  }

  encodeFailure({ code, message, details }: Pick<BusError, 'code' | 'message' | 'details'>): string {
    const error = details === undefined ? { code, message } : { code, message, details };
    return this.codec.stringify({ ok: false, error });
  }

  /** Returns the reply's value, or throws its error. */
  readReply<Reply extends z.ZodType>(contract: RpcContract<z.ZodType, Reply>, body: Body): z.output<Reply> {
    const envelope = this.decode(replyEnvelope, body);
    if (!envelope.ok) throw invalidReply(contract.routingKey, envelope.faults);
    if (!envelope.value.ok) {
      const { code, message, details } = envelope.value.error;
      throw new BusError(code, message, details);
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

  private async runHandler(contract: RpcContract, run: () => unknown): Promise<string> {
    let value: unknown;
    try {
      value = await run();
    } catch (error) {
      const code = codeOf(error);
      if (typeof code !== 'string' || !contract.errors.includes(code)) throw error;
      const { details } = error as { details?: unknown };
      return this.encodeFailure({ code, message: messageOf(error), details });
    }
    return this.codec.stringify(value === undefined ? { ok: true } : { ok: true, value });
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
