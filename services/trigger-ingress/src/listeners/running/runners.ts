import { Inject, Injectable } from '@nestjs/common';
import { Blobs } from '@warren/blobs';
import { type Deployment, resolveOrganisationBroker } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { AllowedFolders, BUS, Egress, EnvironmentCache, LOGGER, type Logger } from '@warren/runtime';
import { DeliveryLog } from '../../deliveries/delivery-log.ts';
import { Intake } from '../../deliveries/intake.ts';
import { ErrorTriggers } from '../../errors/error-triggers.ts';
import { Backlog } from '../../overload/backlog.ts';
import type { Lease } from './leases.ts';
import { Ledger } from './ledger.ts';
import { LiveSettings } from './live-settings.ts';
import { Outages } from './outages.ts';
import { PollRequests } from './poll-requests.ts';
import { Recorder } from './recorder.ts';
import { Runner } from './runner.ts';

/** Puts together what runs one listener. */
@Injectable()
export class Runners {
  constructor(
    private readonly store: EventStore,
    private readonly environments: EnvironmentCache,
    private readonly intake: Intake,
    private readonly log: DeliveryLog,
    private readonly backlog: Backlog,
    private readonly requests: PollRequests,
    private readonly errorTriggers: ErrorTriggers,
    private readonly egress: Egress,
    private readonly blobs: Blobs,
    private readonly folders: AllowedFolders,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  create(deployment: Deployment, lease: Lease): Runner {
    const { intake, log, requests, egress, blobs, folders } = this;
    const ledger = new Ledger(this.store, lease);
    const settings = new LiveSettings(deployment, this.environments);
    const logger = this.logger.child({ workflowId: deployment.workflowId });
    const { organisationId } = deployment;
    const organisationBroker = async () => (await this.bus.call(resolveOrganisationBroker, { organisationId })).url;
    return new Runner(deployment, {
      settings,
      requests,
      backlog: this.backlog,
      recorder: new Recorder(deployment, { ledger, intake, log, requests, conceal: settings.conceal }),
      outages: new Outages(ledger, (outage) => this.errorTriggers.raiseForListener(deployment, outage), logger),
      tools: { egress, blobs, folders, organisationBroker },
      logger,
    });
  }
}
