import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type ChatConfig, chatConfigSchema, runIdFor } from '@warren/contracts';
import { Egress, RUN_ID_HEADER } from '@warren/runtime';
import { v5 } from 'uuid';
import { DeliveryLog } from '../../deliveries/delivery-log.ts';
import type { Call } from '../../http/call.ts';
import { Admission, deliveryKeyOf, describeRequest } from '../../triggers/rest-api/callers/admission.ts';
import { ApiKeys } from '../../triggers/rest-api/callers/api-keys.ts';
import { RunReplies } from '../../triggers/rest-api/run-replies.ts';
import { sendReply } from '../../triggers/rest-api/send-reply.ts';
import type { OpenTrigger, TriggerKind } from '../../triggers/trigger-kind.ts';
import { readFields } from '../read-fields.ts';
import { requirePost } from '../require-post.ts';
import { historyEntry } from './history.ts';
import { readMessage } from './read-message.ts';
import { ReplyWatch } from './reply-watch.ts';
import { type Posting, Sessions } from './sessions.ts';

const MOST_BODY_BYTES = 1024 * 1024;
const SESSION_ID_HEADER = 'x-warren-session-id';

const idFrom = (workflowId: string, ...parts: unknown[]) => v5(Buffer.from(JSON.stringify(parts)), workflowId);

@Injectable()
export class ChatKind implements TriggerKind<ChatConfig> {
  readonly type = 'chat';
  readonly schema = chatConfigSchema;
  readonly sharedPaths = ['/api/chat/:workflowId'];

  constructor(
    private readonly sessions: Sessions,
    private readonly watch: ReplyWatch,
    private readonly replies: RunReplies,
    private readonly log: DeliveryLog,
    private readonly apiKeys: ApiKeys,
    private readonly egress: Egress,
  ) {}

  open(config: ChatConfig): OpenTrigger {
    const admission = new Admission(config, this.apiKeys, this.egress);
    return { serve: (call) => this.serve(call, config, admission) };
  }

  private async serve(call: Call, config: ChatConfig, admission: Admission): Promise<void> {
    requirePost(call);
    const posting = await this.read(call, config, admission);
    const { runId } = posting;
    const reply = await this.replies.awaitAfter(call, runId, config.responseTimeoutSeconds, async () => {
      // Even if the caller does not wait, the session's next message does.
      const message = { ...posting.message, replyTo: this.watch.expect(runId) };
      const outcome = await this.sessions.post({ ...posting, message });
      if (outcome === 'duplicate') await this.log.record(call, outcome, 'The same message was accepted before.', runId);
      return outcome;
    });
    call.response.setHeader(RUN_ID_HEADER, runId);
    if (posting.newSessionId) call.response.setHeader(SESSION_ID_HEADER, posting.newSessionId);
    sendReply(call.response, runId, reply);
  }

  private async read(
    call: Call,
    config: ChatConfig,
    admission: Admission,
  ): Promise<Posting & { newSessionId?: string }> {
    const { deployment, receivedAt, clientAddress, requestId } = call;
    const { workflowId } = deployment;
    const caller = await admission.admit(call);
    const { fields: body, content } = await readFields(call, MOST_BODY_BYTES);
    const said = readMessage(body, config);
    const key = deliveryKeyOf(call, caller, content);
    // A repeated call must be told the same new session.
    const sessionId = said.sessionId ?? (key === undefined ? randomUUID() : idFrom(workflowId, 'new session', key));
    const fields = {
      message: said.text,
      sessionId,
      userId: said.userId ?? caller?.user.userId ?? null,
      userName: said.userName ?? null,
      channel: said.channel ?? 'web',
      body,
      _request: describeRequest(call, caller),
    };
    const entry = historyEntry('user', said.text, said.timestamp ?? receivedAt);
    const historyLength = config.includeHistory ? config.maxHistoryLength : 0;
    return {
      runId: runIdFor(workflowId, key),
      session: idFrom(workflowId, caller?.id ?? null, sessionId),
      message: { deployment, receivedAt, clientAddress, requestId, historyLength, fields, entry },
      quotas: admission.quotasFor(call, caller),
      newSessionId: said.sessionId === undefined ? sessionId : undefined,
    };
  }
}
