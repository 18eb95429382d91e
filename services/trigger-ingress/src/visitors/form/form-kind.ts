import { Injectable } from '@nestjs/common';
import { Blobs } from '@warren/blobs';
import { type FormConfig, formConfigSchema } from '@warren/contracts';
import { Egress } from '@warren/runtime';
import { RunReplies } from '../../triggers/rest-api/run-replies.ts';
import type { OpenTrigger, TriggerKind } from '../../triggers/trigger-kind.ts';
import { Form } from './form.ts';
import { Submissions } from './submissions.ts';

@Injectable()
export class FormKind implements TriggerKind<FormConfig> {
  readonly type = 'form';
  readonly schema = formConfigSchema;
  readonly sharedPaths = ['/forms/:workflowId', '/forms/:workflowId/embed'];

  constructor(
    private readonly submissions: Submissions,
    private readonly replies: RunReplies,
    private readonly blobs: Blobs,
    private readonly egress: Egress,
  ) {}

  open(config: FormConfig): OpenTrigger {
    const { submissions, replies, blobs, egress } = this;
    return new Form(config, { submissions, replies, blobs, egress });
  }
}
