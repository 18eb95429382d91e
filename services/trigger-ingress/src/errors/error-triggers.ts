import { Inject, Injectable } from '@nestjs/common';
import {
  type Deployment,
  describeWorkflow,
  type ErrorConfig,
  errorConfigSchema,
  fillReferences,
  getRunFailure,
  type runFailed,
  runIdFor,
  secretsNamedIn,
} from '@warren/contracts';
import type { Bus, PayloadOf } from '@warren/messaging';
import { BUS, EnvironmentCache } from '@warren/runtime';
import { DeliveryLog } from '../deliveries/delivery-log.ts';
import { type Arrival, Intake } from '../deliveries/intake.ts';
import { DeploymentCache } from '../deployments/deployment-cache.ts';
import { Refill } from '../deployments/refill.ts';
import { errorOutput, type Incident, passesFilters } from './error-output.ts';

/** One spell of a listener's failures. */
export interface Outage {
  /** When it began. Raising one outage again starts no further run. */
  since: string;
  code: string;
  /** It must hold no secret. */
  message: string;
  failures: number;
}

/** Starts an organisation's error workflows, once for each failure. */
@Injectable()
export class ErrorTriggers {
  constructor(
    private readonly cache: DeploymentCache,
    private readonly refill: Refill,
    private readonly intake: Intake,
    private readonly log: DeliveryLog,
    private readonly environments: EnvironmentCache,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  async raiseForRun({ organisationId, workflowId, runId, revision }: PayloadOf<typeof runFailed>): Promise<void> {
    const handlers = await this.handlersOf(organisationId);
    if (handlers.length === 0) return;
    const { failure } = await this.bus.call(getRunFailure, { organisationId, runId, revision });
    if (failure) await this.fire(handlers, `run:${runId}:${revision}`, { workflowId, runId, failure });
  }

  async raiseForListener({ organisationId, workflowId, trigger }: Deployment, outage: Outage): Promise<void> {
    const handlers = await this.handlersOf(organisationId);
    if (handlers.length === 0) return;
    const { name: workflowName, severity } = await this.bus.call(describeWorkflow, { organisationId, workflowId });
    const { since, code, message, failures } = outage;
    const node = { id: 'trigger', type: trigger.type, name: 'trigger' };
    const told = { code, message, severity, workflowName, node, context: { since, failures } };
    const failure = { ...told, at: new Date().toISOString(), stackTrace: null, inputData: null };
    await this.fire(handlers, `listener:${workflowId}:${since}`, { workflowId, runId: null, failure });
  }

  private async handlersOf(organisationId: string): Promise<Deployment[]> {
    await this.refill.ensureUsable();
    const all = (await this.cache.current()).ofType('error');
    return all.filter((each) => each.organisationId === organisationId && each.state === 'enabled');
  }

  private async fire(handlers: Deployment[], key: string, incident: Incident): Promise<void> {
    const receivedAt = new Date().toISOString();
    for (const deployment of handlers) {
      const arrival = { deployment, receivedAt, clientAddress: '', eventType: incident.failure.code, isVerified: true };
      const config = await this.settingsOf(arrival);
      if (!config || !passesFilters(config, incident)) continue;
      const runId = runIdFor(deployment.workflowId, key);
      await this.intake.accept(arrival, { runId, input: errorOutput(config, incident), quotas: [] });
    }
  }

  /** One workflow's faulty settings show in its own health, and keep no other from hearing of the failure. */
  private async settingsOf(arrival: Arrival): Promise<ErrorConfig | undefined> {
    const { organisationId, trigger } = arrival.deployment;
    const environment = await this.environments.get(organisationId, secretsNamedIn(trigger.config));
    try {
      return errorConfigSchema.parse(fillReferences(trigger.config, environment));
    } catch (error) {
      await this.log.record(arrival, 'refused', `The trigger's settings cannot be used: ${(error as Error).message}`);
      return undefined;
    }
  }
}
