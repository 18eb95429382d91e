import type { Blobs } from '@warren/blobs';
import {
  describeFault,
  isJsonObject,
  type JsonObject,
  type RestApiConfig,
  runIdFor,
  type RunReply,
} from '@warren/contracts';
import { compileUserSchema, problem, RUN_ID_HEADER, type UserSchema } from '@warren/runtime';
import type { Intake } from '../../deliveries/intake.ts';
import { rejectInput, Rejection } from '../../deliveries/rejection.ts';
import { bodyFaults, repeatableFields } from '../../http/body-fields.ts';
import { type Call, headerOf } from '../../http/call.ts';
import { type Body, parseBody } from '../../http/parse-body.ts';
import { decompress, readBody } from '../../http/read-body.ts';
import { Uploads } from '../../http/uploads.ts';
import type { OpenTrigger } from '../trigger-kind.ts';
import { type Admission, deliveryKeyOf, describeRequest } from './callers/admission.ts';
import type { Caller } from './callers/caller.ts';
import { readInputs } from './expected-inputs.ts';
import type { RunReplies } from './run-replies.ts';
import { sendReply } from './send-reply.ts';

export class Endpoint implements OpenTrigger {
  private readonly requestSchema?: UserSchema;
  private readonly responseSchema?: UserSchema;

  constructor(
    private readonly config: RestApiConfig,
    private readonly admission: Admission,
    private readonly intake: Intake,
    private readonly replies: RunReplies,
    private readonly blobs: Blobs,
  ) {
    this.requestSchema = config.requestSchema && compileUserSchema(config.requestSchema);
    this.responseSchema = config.responseSchema && compileUserSchema(config.responseSchema);
  }

  async serve(call: Call): Promise<void> {
    const { maxBodySize, responseTimeoutSeconds } = this.config;
    const caller = await this.admission.admit(call);
    const content = await decompress(call, await readBody(call, maxBodySize), maxBodySize);
    const body = await parseBody(content, headerOf(call, 'content-type'));
    const runId = runIdFor(call.deployment.workflowId, deliveryKeyOf(call, caller, content));
    const input = this.outputOf(call, caller, body, content.length);
    const order = { runId, input, quotas: this.admission.quotasFor(call, caller) };
    const reply = await this.replies.awaitAfter(call, runId, responseTimeoutSeconds, async (replyTo) => {
      await using uploads = new Uploads(this.blobs, call);
      input.request_s3_url = await uploads.putBodyIfLarge(content);
      return await uploads.keepIf(this.intake.accept(call, { ...order, replyTo }));
    });
    call.response.setHeader(RUN_ID_HEADER, runId);
    this.checkReply(runId, reply);
    sendReply(call.response, runId, reply);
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
        ...describeRequest(call, caller),
        query,
        path_params: call.params as JsonObject,
      },
    };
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
