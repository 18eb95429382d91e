import { Injectable } from '@nestjs/common';
import { Blobs } from '@warren/blobs';
import { type MultiModalConfig, multiModalConfigSchema, runIdFor, stringifyJson } from '@warren/contracts';
import { Egress, RUN_ID_HEADER } from '@warren/runtime';
import { Intake } from '../../deliveries/intake.ts';
import type { Call } from '../../http/call.ts';
import { isMultipart, readParts } from '../../http/multipart.ts';
import { Uploads } from '../../http/uploads.ts';
import { Admission, deliveryKeyOf, describeRequest } from '../../triggers/rest-api/callers/admission.ts';
import { ApiKeys } from '../../triggers/rest-api/callers/api-keys.ts';
import { RunReplies } from '../../triggers/rest-api/run-replies.ts';
import { sendReply } from '../../triggers/rest-api/send-reply.ts';
import type { OpenTrigger, TriggerKind } from '../../triggers/trigger-kind.ts';
import { readFields } from '../read-fields.ts';
import { requirePost } from '../require-post.ts';
import { Input, MEGABYTE } from './input.ts';
import { Sources } from './sources.ts';

/** What is not an upload is held in memory. This takes a file of the default size as base64. */
const MOST_HELD_BYTES = 16 * MEGABYTE;
const MOST_PARTS = 200;

async function readUploads(call: Call, input: Input, { maxItems, maxFileSize }: MultiModalConfig): Promise<void> {
  const maxBytes = Math.ceil(maxItems * maxFileSize * MEGABYTE) + MOST_HELD_BYTES;
  for await (const part of readParts(call, { maxBytes, maxFieldBytes: MOST_HELD_BYTES, maxParts: MOST_PARTS })) {
    await (part.kind === 'file' ? input.addUpload(part) : input.addFields([[part.name, part.value]]));
  }
}

async function readWhole(call: Call, input: Input): Promise<void> {
  const { fields } = await readFields(call, MOST_HELD_BYTES, 'Upload larger files as multipart/form-data');
  await input.addFields(Object.entries(fields));
}

@Injectable()
export class MultiModalKind implements TriggerKind<MultiModalConfig> {
  readonly type = 'multi-modal';
  readonly schema = multiModalConfigSchema;
  readonly sharedPaths = ['/api/input/:workflowId'];

  constructor(
    private readonly intake: Intake,
    private readonly replies: RunReplies,
    private readonly sources: Sources,
    private readonly blobs: Blobs,
    private readonly apiKeys: ApiKeys,
    private readonly egress: Egress,
  ) {}

  open(config: MultiModalConfig): OpenTrigger {
    const admission = new Admission(config, this.apiKeys, this.egress);
    return { serve: (call) => this.serve(call, config, admission) };
  }

  private async serve(call: Call, config: MultiModalConfig, admission: Admission): Promise<void> {
    requirePost(call);
    const caller = await admission.admit(call);
    await using uploads = new Uploads(this.blobs, call);
    const input = new Input(config, this.sources, uploads);
    await (isMultipart(call) ? readUploads(call, input, config) : readWhole(call, input));

    const runId = runIdFor(call.deployment.workflowId, deliveryKeyOf(call, caller, stringifyJson(input.fingerprint())));
    const output = { ...input.output(), _request: describeRequest(call, caller) };
    const order = { runId, input: output, quotas: admission.quotasFor(call, caller) };
    const reply = await this.replies.awaitAfter(call, runId, config.responseTimeoutSeconds, (replyTo) =>
      uploads.keepIf(this.intake.accept(call, { ...order, replyTo })),
    );
    call.response.setHeader(RUN_ID_HEADER, runId);
    sendReply(call.response, runId, reply);
  }
}
