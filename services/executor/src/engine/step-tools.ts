import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { Blobs } from '@warren/blobs';
import { resolveOrganisationBroker } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS, Egress } from '@warren/runtime';
import { type ApprovalRequested, approvalStream, decideAsk } from '../approvals/approval-stream.ts';
import { Gateway } from '../nodes/ai/gateway.ts';
import type { Tools } from '../nodes/node-type.ts';
import { RelatedRuns } from '../runs/related-runs.ts';
import { WorkerJobs } from '../workers/worker-jobs.ts';
import { Runner } from './runner.ts';

/** What effects act through. It gives itself to the runner, since some of it starts runs and so needs the runner. */
@Injectable()
export class StepTools implements Tools, OnModuleInit {
  readonly gateway: Gateway;

  constructor(
    readonly egress: Egress,
    readonly blobs: Blobs,
    readonly runs: RelatedRuns,
    readonly workers: WorkerJobs,
    private readonly store: EventStore,
    runner: Runner,
    @Inject(BUS) private readonly bus: Bus,
  ) {
    this.gateway = new Gateway(bus);
    runner.tools = this;
  }

  onModuleInit(): Promise<void> {
    return this.gateway.start();
  }

  async organisationBroker(organisationId: string): Promise<string> {
    return (await this.bus.call(resolveOrganisationBroker, { organisationId })).url;
  }

  async askApproval(id: string, request: ApprovalRequested) {
    return (await this.store.execute(approvalStream, id, (state) => decideAsk(state, request))).state;
  }
}
