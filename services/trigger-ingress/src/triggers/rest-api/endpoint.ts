import { hash } from 'node:crypto';
import {
  describeFault,
  isJsonObject,
  type JsonObject,
  type RestApiConfig,
  runIdFor,
  type RunReply,
} from '@warren/contracts';
import { AddressRanges, compileUserSchema, problem, RUN_ID_HEADER, type UserSchema } from '@warren/runtime';
import type { Intake, RunOrder } from '../../deliveries/intake.ts';
import { type Quota, quotasOf } from '../../deliveries/rate-limits.ts';
import { rejectInput, Rejection, rejectQuietly } from '../../deliveries/rejection.ts';
import { bodyFaults, repeatableFields } from '../../http/body-fields.ts';
import { type Call, headerOf } from '../../http/call.ts';
import { storableHeaders } from '../../http/headers.ts';
import { type Body, parseBody } from '../../http/parse-body.ts';
import { decompress, readBody } from '../../http/read-body.ts';
import type { OpenTrigger } from '../trigger-kind.ts';
import { type Authenticator, authorise, type Caller } from './callers/caller.ts';
import { readInputs } from './expected-inputs.ts';
import type { RunReplies } from './run-replies.ts';
import { sendReply } from './send-reply.ts';

function deliveryKeyOf(call: Call, caller: Caller | undefined, content: Buffer): string | undefined {
  const key = headerOf(call, 'idempotency-key');
  if (key === undefined) return undefined;
  // A stranger's address may change between tries. The request itself names it, so a guessed key fetches no reply.
  const owner = caller?.id ?? [call.method, call.request.url, hash('sha256', content)];
  return JSON.stringify([owner, key]);
}

export class Endpoint implements OpenTrigger {
  private readonly addresses: AddressRanges;
  private readonly requestSchema?: UserSchema;
  private readonly responseSchema?: UserSchema;

  constructor(
    private readonly config: RestApiConfig,
    private readonly authenticator: Authenticator | undefined,
    private readonly intake: Intake,
    private readonly replies: RunReplies,
  ) {
    this.addresses = new AddressRanges(config.ipWhitelist);
    this.requestSchema = config.requestSchema && compileUserSchema(config.requestSchema);
    this.responseSchema = config.responseSchema && compileUserSchema(config.responseSchema);
  }

  async serve(call: Call): Promise<void> {
    const { maxBodySize } = this.config;
    const caller = await this.admit(call);
    const content = await decompress(call, await readBody(call, maxBodySize), maxBodySize);
    const body = await parseBody(content, headerOf(call, 'content-type'));
    const runId = runIdFor(call.deployment.workflowId, deliveryKeyOf(call, caller, content));
    const input = this.outputOf(call, caller, body, content.length);
    const reply = await this.run(call, { runId, input, quotas: this.quotasFor(call, caller) });
    call.response.setHeader(RUN_ID_HEADER, runId);
    this.checkReply(runId, reply);
    sendReply(call.response, runId, reply);
  }

  private async admit(call: Call): Promise<Caller | undefined> {
    if (!this.addresses.isEmpty && !this.addresses.includes(call.clientAddress)) {
      throw rejectQuietly(403, `The address ${call.clientAddress} is not in ipWhitelist.`);
    }
    if (!this.authenticator) return undefined;
    const caller = await this.authenticator.identify(call);
    call.isVerified = true;
    authorise(caller, this.authenticator.requiredScopes, this.config.allowedRoles);
    return caller;
  }

  private outputOf(call: Call, caller: Caller | undefined, body: Body, bodyBytes: number): JsonObject {
    const { endpointPath, defaultQueryParameters, expectedInputs } = this.config;
    const query = { ...defaultQueryParameters, ...call.query };
    const fields = body.format !== 'binary' && isJsonObject(body.value) ? body.value : {};
    const { inputs, faults } = readInputs(expectedInputs, [
      { fields: call.params, isText: true },
      { fields, isText: body.format === 'form' },
      { fields: query, isText: true },
    ]);
    const isBareGet = call.method === 'GET' && body.format === 'none';
    if (!isBareGet) faults.push(...bodyFaults(this.requestSchema, body.value));
    if (faults.length > 0) throw rejectInput(faults);
    return {
      ...repeatableFields({ ...fields, ...inputs }, bodyBytes),
      // Last, so that a caller cannot replace them.
      body: body.value,
      request_s3_url: null,
      _request: {
        endpoint: endpointPath,
        method: call.method,
        headers: storableHeaders(call.request.headers),
        query,
        path_params: call.params as JsonObject,
        user: caller?.user ?? null,
        client_ip: call.clientAddress,
        userAgent: headerOf(call, 'user-agent') ?? null,
      },
    };
  }

  private quotasFor({ clientAddress }: Call, caller: Caller | undefined): Quota[] {
    const { rateLimit } = this.config;
    if (!rateLimit) return [];
    return [...quotasOf(rateLimit), ...quotasOf(rateLimit.perKey, caller?.id ?? `address:${clientAddress}`)];
  }

  /** Starts the run, and waits for its reply for as long as the settings and the caller allow. */
  private async run(call: Call, order: RunOrder): Promise<RunReply | undefined> {
    const timeoutMs = this.config.responseTimeoutSeconds * 1000;
    if (timeoutMs === 0) {
      await this.intake.accept(call, order);
      return undefined;
    }
    const wait = this.replies.begin(call.deployment.organisationId, order.runId, timeoutMs);
    // Every answer closes the response too, so this also ends the wait of a delivery that is refused.
    call.response.once('close', () => wait.end());
    const outcome = await this.intake.accept(call, { ...order, replyTo: this.replies.address });
    // The notice went, or will go, to the replica that took the first call.
    if (outcome === 'duplicate') wait.askNow();
    return wait.reply;
  }

  private checkReply(runId: string, reply: RunReply | undefined): void {
    if (reply?.kind !== 'response' || reply.status >= 300) return;
    const [fault] = bodyFaults(this.responseSchema, reply.body);
    if (!fault) return;
    const detail = "The run's reply does not fit the responseSchema";
    const answer = problem(500, { code: 'InvalidResponse', detail: `${detail}.`, runId });
    throw new Rejection(`${detail}: ${describeFault(fault)}`, answer);
  }
}
