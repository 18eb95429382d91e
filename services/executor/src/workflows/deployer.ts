import { Inject, Injectable } from '@nestjs/common';
import {
  type Actor,
  addonReferenceSchema,
  applyDeployment,
  applySchedules,
  type deployWorkflow,
  type Environment,
  generateSecret,
  invalidInput,
  putSecret,
  Refusal,
  reserveTrigger,
  resolveEnvironment,
  secretsNamedIn,
  type Trigger,
  triggerPath,
} from '@warren/contracts';
import { emptyStream, EventStore, type Stream, VersionConflict } from '@warren/event-store';
import { type Bus, BusError, type ReplyOf } from '@warren/messaging';
import { BUS, LOGGER, type Logger } from '@warren/runtime';
import { v5 } from 'uuid';
import { Turns } from '../engine/turns.ts';
import { claimToolName } from '../tools/claim-tool-name.ts';
import { toolOf } from '../tools/workflow-tool.ts';
import { readWorkflowFile, type WorkflowFile } from '../workflow-file/read-workflow-file.ts';
import { refuseTaskConflict } from './schedule-switches.ts';
import { extractCredentials, isGeneratedName, newGeneratedName, referenceTo } from './trigger-secrets.ts';
import { versionIdOf, versionStream } from './versions.ts';
import {
  deploymentOf,
  rowOf,
  workflowOf,
  type WorkflowRow,
  workflowRows,
  type WorkflowState,
  workflowStream,
} from './workflow-stream.ts';

const MOST_CONFLICTS = 50;
const APPLY_MS = 5000;

function requireBase({ deployments: { length: current } }: WorkflowState, baseVersion: number | undefined): void {
  if (baseVersion === undefined || baseVersion === current) return;
  const message =
    current === 0
      ? 'The workflow was deleted meanwhile.'
      : baseVersion === 0
        ? `A workflow of this name exists, at version ${current}.`
        : `The workflow is at version ${current}, and no longer at ${baseVersion}.`;
  throw new Refusal('Conflict', message, [{ field: 'baseVersion', message, fix: `To go on, give ${current}.` }]);
}

@Injectable()
export class Deployer {
  constructor(
    private readonly store: EventStore,
    private readonly turns: Turns,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  async deploy(actor: Actor, source: string, baseVersion?: number): Promise<ReplyOf<typeof deployWorkflow>> {
    const { file: written, faults, warnings } = await this.turns.take(() => readWorkflowFile(source));
    if (!written) throw invalidInput(faults);
    const { organisationId } = actor;
    const before = await this.streamFor(organisationId, written.workflow.name);
    requireBase(before.state, baseVersion);
    const { file, trigger, newSecrets, toGenerate } = await this.withoutCredentials(written, before, organisationId);
    if (triggerPath(before.id, trigger) !== null) {
      await this.ask(() => this.bus.call(reserveTrigger, { organisationId, workflowId: before.id, trigger }));
    }

    // These secrets are part of the workflow, so the right to deploy it covers them.
    const keeper = { ...actor, scopes: ['secrets:write'] };
    for (const [name, value] of newSecrets) {
      await this.ask(() => this.bus.call(putSecret, { actor: keeper, name, value }));
    }
    const secret =
      toGenerate && (await this.ask(() => this.bus.call(generateSecret, { actor: keeper, ...toGenerate })));
    warnings.push(...(await this.missingFor(organisationId, file, trigger)));

    const row = await this.addVersion(before, actor, file, trigger, baseVersion);
    if (row.state === 'disabled') warnings.push('The workflow is disabled, and stays so until it is enabled.');
    if (!(await this.apply(row)))
      warnings.push('The version is stored. It goes live once the services that trigger it are up.');
    return { ...workflowOf(row), secret: secret?.value, warnings };
  }

  /** A warning for each add-on, secret and variable that the file names and the organisation lacks. */
  async missingFor(organisationId: string, file: WorkflowFile, trigger: Trigger): Promise<string[]> {
    const unset = await this.unsetNames(organisationId, file, trigger);
    const addons = new Set(file.workflow.addons);
    const { addon } = trigger.config;
    if (addon !== undefined) addons.add(addonReferenceSchema.parse(addon));
    return [
      ...(await this.missingAddons(organisationId, [...addons])),
      ...unset.map((name) => `${name} is not set. Set it before the workflow runs.`),
    ];
  }

  /** Resolves to whether the change is live. If it is not, the outbox brings it there later. */
  async apply(row: WorkflowRow): Promise<boolean> {
    try {
      const deployment = deploymentOf(row);
      const appliers = deployment.schedules ? [applyDeployment, applySchedules] : [applyDeployment];
      await Promise.all(appliers.map((applier) => this.bus.call(applier, deployment, { timeoutMs: APPLY_MS })));
      return true;
    } catch (err) {
      this.logger.warn({ err, workflowId: row.id }, 'A change to a workflow is not live yet');
      return false;
    }
  }

  /** The id follows from the name, so that two first deployments of one name meet in one stream. */
  private async streamFor(organisationId: string, name: string): Promise<Stream<WorkflowState>> {
    const generation = await this.store.manager.countBy(workflowRows, { organisationId, name, state: 'deleted' });
    return this.store.load(workflowStream, v5(`${generation}/${name}`, organisationId));
  }

  /** The file and the trigger as they are stored, and the secrets that must exist before they are. */
  private async withoutCredentials(written: WorkflowFile, before: Stream<WorkflowState>, organisationId: string) {
    const names = secretsNamedIn(before.state.deployments.at(-1)?.trigger.config ?? null);
    const inUse = names.length === 0 ? {} : (await this.environmentOf(organisationId, names)).secrets;
    const { file, credentials: newSecrets } = await this.turns.take(() => extractCredentials(written, inUse));
    const { type, config: given } = file.workflow.trigger;
    const { generateSecret: isWanted, ...config } = given;
    if (isWanted !== true) return { file, newSecrets, trigger: file.workflow.trigger };
    const kept = Object.keys(inUse).find(isGeneratedName);
    const name = kept ?? newGeneratedName();
    const trigger = { type, config: { ...config, secret: referenceTo(name) } };
    return { file, newSecrets, trigger, toGenerate: kept ? undefined : { name } };
  }

  private async unsetNames(organisationId: string, { workflow }: WorkflowFile, trigger: Trigger): Promise<string[]> {
    const secrets = [...new Set([...workflow.secrets, ...secretsNamedIn(trigger.config)])];
    if (secrets.length + workflow.variables.length === 0) return [];
    const environment = await this.environmentOf(organisationId, secrets);
    const unset = (store: 'secrets' | 'vars', names: string[]) =>
      names.filter((name) => !Object.hasOwn(environment[store], name)).map((name) => `${store}.${name}`);
    return [...unset('secrets', secrets), ...unset('vars', workflow.variables)];
  }

  private async missingAddons(organisationId: string, addons: string[]): Promise<string[]> {
    if (addons.length === 0) return [];
    const request = { organisationId, secrets: [], addons };
    const { addons: found = {} } = await this.ask(() => this.bus.call(resolveEnvironment, request));
    return addons
      .filter((name) => !Object.hasOwn(found, name))
      .map((name) => `There is no add-on ${name}. Add it before the workflow runs.`);
  }

  private environmentOf(organisationId: string, secrets: string[]): Promise<Environment> {
    return this.ask(() => this.bus.call(resolveEnvironment, { organisationId, secrets }));
  }

  private async addVersion(
    known: Stream<WorkflowState>,
    actor: Actor,
    file: WorkflowFile,
    trigger: Trigger,
    baseVersion?: number,
  ) {
    const { name, maxConcurrent = null, promptsForTask } = file.workflow;
    const { schedules } = file;
    const toolName = file.workflow.tool && toolOf(file.workflow).name;
    const { organisationId, userId: by } = actor;
    for (let conflicts = 0; conflicts < MOST_CONFLICTS; conflicts++) {
      const stream = await this.store.catchUp(workflowStream, known);
      if (stream.state.state === 'deleted') break;
      requireBase(stream.state, baseVersion);
      const version = stream.state.deployments.length + 1;
      const at = new Date().toISOString();
      try {
        return await this.store.transaction(async (transaction) => {
          if (toolName) await claimToolName(transaction, organisationId, toolName, stream.id);
          const after = await transaction.append(workflowStream, stream, [
            {
              type: 'WorkflowDeployed',
              at,
              by,
              organisationId,
              name,
              version,
              trigger,
              maxConcurrent,
              schedules,
              promptsForTask,
              toolName,
            },
          ]);
          refuseTaskConflict(promptsForTask, after.state.schedules ?? []);
          await transaction.append(versionStream, emptyStream(versionStream, versionIdOf(stream.id, version)), [
            { type: 'FileStored', source: file.text, document: file.document },
          ]);
          return rowOf(after);
        });
      } catch (error) {
        if (!(error instanceof VersionConflict)) throw error;
      }
    }
    throw new Refusal('Conflict', 'Someone else changed the workflow meanwhile. Deploy it again.');
  }

  private async ask<Reply>(call: () => Promise<Reply>): Promise<Reply> {
    try {
      return await call();
    } catch (error) {
      if (!(error instanceof BusError) || error.code !== 'Timeout') throw error;
      throw new Refusal('Unavailable', `Nothing was deployed: ${error.message}`);
    }
  }
}
