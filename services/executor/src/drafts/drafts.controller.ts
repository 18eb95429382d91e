import { randomUUID } from 'node:crypto';
import { Controller } from '@nestjs/common';
import { DRAFT_VERSION, invalidInput, requireScope, runIdFor, startTestRun, validateWorkflow } from '@warren/contracts';
import { emptyStream, EventStore } from '@warren/event-store';
import type { MessageContext, ReplyOf, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { Intake } from '../engine/intake.ts';
import { Turns } from '../engine/turns.ts';
import { manualInput } from '../runs/manual-input.ts';
import { readWorkflowFile } from '../workflow-file/read-workflow-file.ts';
import { Deployer } from '../workflows/deployer.ts';
import { afterDeployment } from '../workflows/schedule-switches.ts';
import { extractCredentials } from '../workflows/trigger-secrets.ts';
import { versionIdOf, versionStream } from '../workflows/versions.ts';

/** Checks and tries files that are not deployed. */
@Controller()
export class DraftsController {
  constructor(
    private readonly store: EventStore,
    private readonly turns: Turns,
    private readonly deployer: Deployer,
    private readonly intake: Intake,
  ) {}

  @Rpc(validateWorkflow)
  async validate({ actor, source }: RequestOf<typeof validateWorkflow>): Promise<ReplyOf<typeof validateWorkflow>> {
    requireScope(actor, 'workflows:write');
    const { file, faults, warnings } = await this.turns.take(() => readWorkflowFile(source));
    const missing = file ? await this.deployer.missingFor(actor.organisationId, file, file.workflow.trigger) : [];
    return { faults, warnings: [...warnings, ...missing] };
  }

  /** The draft gets an id of its own, so its run takes no place in the queue or the history of a live workflow. */
  @Rpc(startTestRun)
  async run(
    { actor, source, input: given, taskDescription }: RequestOf<typeof startTestRun>,
    { requestId }: MessageContext,
  ): Promise<ReplyOf<typeof startTestRun>> {
    // A draft can read any secret, as a deployed file can.
    requireScope(actor, 'workflows:write');
    requireScope(actor, 'runs:write');
    const { file: written, faults } = await this.turns.take(() => readWorkflowFile(source));
    if (!written) throw invalidInput(faults);
    // Its trigger never listens, so the credentials that were written into it are dropped.
    const { file } = await this.turns.take(() => extractCredentials(written, {}));

    const firedAt = new Date().toISOString();
    const { trigger, promptsForTask: promptForTaskDescription } = file.workflow;
    const schedules = afterDeployment([], file.schedules, firedAt);
    const draft = { trigger, schedules, promptForTaskDescription };
    const input = manualInput(draft, given, taskDescription, Date.parse(firedAt));

    const workflowId = randomUUID();
    await this.store.append(versionStream, emptyStream(versionStream, versionIdOf(workflowId, DRAFT_VERSION)), [
      { type: 'FileStored', source: file.text, document: file.document },
    ]);
    const runId = runIdFor(workflowId, undefined);
    const { organisationId } = actor;
    const workflowVersion = DRAFT_VERSION;
    await this.intake.accept({ runId, organisationId, workflowId, workflowVersion, firedAt, requestId, input });
    return { runId };
  }
}
