import type { Blobs } from '@warren/blobs';
import { type Json, runIdFor, type WebhookConfig } from '@warren/contracts';
import { compileUserSchema, RUN_ID_HEADER, sendJson, type UserSchema } from '@warren/runtime';
import type { DeliveryLog } from '../../deliveries/delivery-log.ts';
import type { Intake } from '../../deliveries/intake.ts';
import { type Quota, quotasOf } from '../../deliveries/rate-limits.ts';
import { rejectInput, rejectQuietly } from '../../deliveries/rejection.ts';
import { bodyFaults, repeatableFields } from '../../http/body-fields.ts';
import { type Call, headerOf } from '../../http/call.ts';
import { storableHeaders } from '../../http/headers.ts';
import { parseBody, parseJsonBody } from '../../http/parse-body.ts';
import { decompress, readBody } from '../../http/read-body.ts';
import { Uploads } from '../../http/uploads.ts';
import type { OpenTrigger } from '../trigger-kind.ts';
import { type Provider, textAt, type WebhookEvent } from './providers/provider.ts';
import { Verifier } from './verifier.ts';

const matches = (pattern: string, name: string) =>
  pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern;

export class Webhook implements OpenTrigger {
  private readonly verifier: Verifier;
  private readonly schema?: UserSchema;
  private readonly quotas: Quota[];

  constructor(
    private readonly config: WebhookConfig,
    private readonly provider: Provider,
    private readonly intake: Intake,
    private readonly log: DeliveryLog,
    private readonly blobs: Blobs,
  ) {
    this.verifier = new Verifier(config, provider);
    this.schema = config.requestSchema && compileUserSchema(config.requestSchema);
    this.quotas = quotasOf(config.rateLimit);
  }

  async serve(call: Call): Promise<void> {
    const { maxBodySize } = this.config;
    this.checkMethod(call);
    this.verifier.checkSender(call);
    const sent = await readBody(call, maxBodySize);
    if (this.provider.isProbe?.(sent)) {
      sendJson(call.response, 200, {});
      return;
    }
    await this.verifier.checkSignature(call, sent);
    call.isVerified = true;

    const content = await decompress(call, sent, maxBodySize);
    const body = await this.payloadOf(call, content);
    const event = this.provider.describe(body, (name) => headerOf(call, name));
    call.eventType = event.type;
    if (event.handshake) {
      await this.log.record(call, 'ignored', 'It was a handshake, which was answered.');
      sendJson(call.response, 200, event.handshake);
    } else if (this.allows(event)) {
      await this.startRun(call, event, body, content);
    } else {
      await this.log.record(call, 'ignored', 'The event type is not in allowedEvents.');
      sendJson(call.response, 202, { runId: null });
    }
  }

  private checkMethod({ method }: Call): void {
    const { httpMethod } = this.config;
    if (httpMethod.some((allowed) => allowed === method)) return;
    throw rejectQuietly(405, `The method ${method} is not in httpMethod.`, { allow: httpMethod.join(', ') });
  }

  private async payloadOf(call: Call, content: Buffer): Promise<Json> {
    const { format, value } = await parseBody(content, headerOf(call, 'content-type'));
    const wrapped = format === 'form' && this.provider.wrapsPayload ? textAt(value, 'payload') : undefined;
    return wrapped === undefined ? value : parseJsonBody(wrapped);
  }

  private allows({ type, subtype }: WebhookEvent): boolean {
    const { allowedEvents } = this.config;
    const names = [type ?? '', subtype ?? ''];
    return allowedEvents.length === 0 || allowedEvents.some((pattern) => names.some((name) => matches(pattern, name)));
  }

  private async startRun(call: Call, event: WebhookEvent, body: Json, content: Buffer): Promise<void> {
    const faults = bodyFaults(this.schema, body);
    if (faults.length > 0) throw rejectInput(faults);
    const runId = runIdFor(call.deployment.workflowId, event.deliveryId ?? headerOf(call, 'idempotency-key'));
    await using uploads = new Uploads(this.blobs, call);
    const input = {
      provider: this.config.provider,
      event_type: event.type,
      method: call.method,
      headers: storableHeaders(call.request.headers, this.verifier.credentialHeaders),
      query: call.query,
      body,
      parsed_data: repeatableFields(event.parsed, content.length),
      clientIP: call.clientAddress,
      signatureVerified: true,
      request_s3_url: await uploads.putBodyIfLarge(content),
    };
    // A refusal removes the stored body.
    call.keptIfRefused = { runId, input: { ...input, request_s3_url: null } };
    await uploads.keepIf(this.intake.accept(call, { runId, input, quotas: this.quotas }));
    sendJson(call.response, 202, { runId }, { [RUN_ID_HEADER]: runId });
  }
}
