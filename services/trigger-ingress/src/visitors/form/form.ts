import type { Blobs } from '@warren/blobs';
import type { Fault, FormConfig } from '@warren/contracts';
import { isOutage } from '@warren/event-store';
import { type Egress, RUN_ID_HEADER, toProblem } from '@warren/runtime';
import { quotasOf } from '../../deliveries/rate-limits.ts';
import { rejectInput, Rejection, rejectQuietly } from '../../deliveries/rejection.ts';
import type { Call } from '../../http/call.ts';
import { Uploads } from '../../http/uploads.ts';
import type { ReplyWait } from '../../triggers/rest-api/reply-wait.ts';
import type { RunReplies } from '../../triggers/rest-api/run-replies.ts';
import type { OpenTrigger } from '../../triggers/trigger-kind.ts';
import { jsonAnswers, pageAnswers, sendPage, wantsPage } from './answers.ts';
import { Captcha, CaptchaRejection } from './captcha.ts';
import { outcomeOf } from './outcome.ts';
import { outputOf } from './output.ts';
import { Pages } from './page/pages.ts';
import { readSubmission } from './read-submission.ts';
import { Submission } from './submission.ts';
import type { Submissions } from './submissions.ts';
import { type Validated, Validator } from './validation/validator.ts';

const METHODS = 'GET, HEAD, POST, OPTIONS';
const PREFLIGHT = { allow: METHODS, 'access-control-allow-headers': 'content-type, idempotency-key' };
/** How long the second post of a double click waits for the first, which has spent their token. */
const TWIN_PATIENCE_MS = 1000;

interface Parts {
  submissions: Submissions;
  replies: RunReplies;
  blobs: Blobs;
  egress: Egress;
}

function rejectFields(errors: Fault[], { oversizeFiles }: Submission): Rejection {
  const { message, problem } = rejectInput(errors);
  const tooLarge = { status: 413, title: 'Payload Too Large', code: 'TooLarge' };
  return new Rejection(message, { ...problem, ...(oversizeFiles.length > 0 && tooLarge) });
}

export class Form implements OpenTrigger {
  private readonly validator: Validator;
  private readonly captcha?: Captcha;

  constructor(
    private readonly config: FormConfig,
    private readonly parts: Parts,
  ) {
    this.validator = new Validator(config);
    if (config.enableCaptcha) this.captcha = new Captcha(config, parts.egress);
  }

  async serve(call: Call): Promise<void> {
    const { method, response } = call;
    // A form is public and takes no cookies, so a script on any site may post to it.
    response.setHeader('access-control-allow-origin', '*');
    if (method === 'GET' || method === 'HEAD') sendPage(response, 200, this.pagesAt(call).form());
    else if (method === 'POST') await this.answerPost(call);
    else if (method === 'OPTIONS') response.writeHead(204, PREFLIGHT).end();
    else throw rejectQuietly(405, `A form does not take the method ${method}.`, { allow: METHODS });
  }

  private pagesAt(call: Call): Pages {
    const isEmbedded = /^[^?]*\/embed\/?(?:\?|$)/.test(call.request.url ?? '');
    const prefix = URL.parse(call.origin())?.pathname.replace(/\/$/, '') ?? '';
    const path = `${prefix}/forms/${call.deployment.workflowId}${isEmbedded ? '/embed' : ''}`;
    return new Pages(this.config, this.validator.fields, { path, isEmbedded });
  }

  private async answerPost(call: Call): Promise<void> {
    const { response } = call;
    const submission = new Submission();
    const answers = wantsPage(call) ? pageAnswers(response, this.pagesAt(call), submission) : jsonAnswers(response);
    try {
      const { runId, wait } = await this.store(call, submission);
      response.setHeader(RUN_ID_HEADER, runId);
      const outcome = outcomeOf(this.config, runId, await wait?.reply);
      if ('declined' in outcome) answers.refuse(outcome.declined);
      else answers.succeed(outcome);
    } catch (error) {
      if (error instanceof Rejection) {
        await this.parts.submissions.logRefusal(call, error.message);
        answers.refuse(error.problem, error.headers);
      } else if (isOutage(error)) answers.refuse(toProblem(error));
      else throw error;
    }
  }

  /** By the time that it throws, the submission's files are gone again. */
  private async store(call: Call, submission: Submission): Promise<{ runId: string; wait?: ReplyWait }> {
    const { formId, rateLimit, sendEmailNotification } = this.config;
    const { blobs, submissions, replies } = this.parts;
    await using uploads = new Uploads(blobs, call);
    const validated = await this.read(call, submission, uploads);
    const runId = await submissions.runIdOf(call, submission);
    const captchaScore = await this.passCaptcha(call, submission, runId);
    const input = await outputOf(call, { ...validated, formId, files: submission.uploads, captchaScore }, uploads);
    const quotas = quotasOf(
      typeof rateLimit === 'number' ? { perHour: rateLimit } : rateLimit,
      `address:${call.clientAddress}`,
    );
    const wait = this.awaitReply(call, runId);
    const order = { runId, input, quotas, replyTo: wait && replies.address };
    const outcome = await uploads.keepIf(submissions.accept(call, order, sendEmailNotification));
    // The notice went, or will go, to the replica that took the first post.
    if (outcome === 'duplicate') wait?.askNow();
    return { runId, wait };
  }

  private async read(call: Call, submission: Submission, uploads: Uploads): Promise<Validated> {
    const readsToTheEnd = wantsPage(call);
    const fileLimitOf = (name: string) => this.validator.fileLimitOf(name);
    const maxFieldBytes = this.config.maxBodySize;
    await readSubmission(call, { into: submission, uploads, maxFieldBytes, fileLimitOf, readsToTheEnd });
    const { oversizeFiles } = submission;
    // The fields behind such a file were not read, so nothing can be said of them.
    if (oversizeFiles.length > 0 && !readsToTheEnd) throw rejectFields(oversizeFiles, submission);
    const validated = this.validator.validate(submission);
    if (validated.errors.length > 0) throw rejectFields(validated.errors, submission);
    return validated;
  }

  /** A token is good for one use, so the repeat of a stored submission needs none. */
  private async passCaptcha(call: Call, submission: Submission, runId: string): Promise<number | null> {
    const { submissions } = this.parts;
    if (!this.captcha || (await submissions.isStored(runId))) return null;
    try {
      return await this.captcha.verify(submission.captchaToken, call.clientAddress);
    } catch (error) {
      const mayBeTwin = error instanceof CaptchaRejection && error.wasTokenSpent && submission.pageId !== undefined;
      if (mayBeTwin && (await submissions.isStored(runId, TWIN_PATIENCE_MS))) return null;
      throw error;
    }
  }

  private awaitReply({ deployment, response }: Call, runId: string): ReplyWait | undefined {
    const timeoutMs = this.config.responseTimeoutSeconds * 1000;
    if (timeoutMs === 0) return undefined;
    const wait = this.parts.replies.begin(deployment.organisationId, runId, timeoutMs);
    response.once('close', () => wait.end());
    return wait;
  }
}
