import { Module } from '@nestjs/common';
import { ApprovalLinks } from './approvals/approval-links.ts';
import { ApprovalsController } from './approvals/approvals.controller.ts';
import { DraftsController } from './drafts/drafts.controller.ts';
import { Admission } from './engine/admission.ts';
import { BacklogController } from './engine/backlog.controller.ts';
import { Backlog } from './engine/backlog.ts';
import { Intake } from './engine/intake.ts';
import { Lease } from './engine/lease.ts';
import { RunMetrics } from './engine/run-metrics.ts';
import { Runner } from './engine/runner.ts';
import { SignalsController } from './engine/signals.controller.ts';
import { Signals } from './engine/signals.ts';
import { StepTools } from './engine/step-tools.ts';
import { Sweep } from './engine/sweep.ts';
import { TakeOver } from './engine/take-over.ts';
import { Turns } from './engine/turns.ts';
import { InspectionController } from './inspection/inspection.controller.ts';
import { NodeTypesController } from './nodes/node-types.controller.ts';
import { LateFirings } from './retention/late-firings.ts';
import { Pruner } from './retention/pruner.ts';
import { FailuresController } from './runs/failures.controller.ts';
import { MissingRunsController } from './runs/missing-runs.controller.ts';
import { RelatedRuns } from './runs/related-runs.ts';
import { RerunsController } from './runs/reruns.controller.ts';
import { RunCommandsController } from './runs/run-commands.controller.ts';
import { RunFinder } from './runs/run-finder.ts';
import { RunQueriesController } from './runs/run-queries.controller.ts';
import { ToolsController } from './tools/tools.controller.ts';
import { BrokerAddresses } from './workers/broker-addresses.ts';
import { JobTable } from './workers/job-table.ts';
import { Lines } from './workers/lines.ts';
import { ReplyMasks } from './workers/reply-masks.ts';
import { WorkerJobs } from './workers/worker-jobs.ts';
import { Deployer } from './workflows/deployer.ts';
import { Versions } from './workflows/versions.ts';
import { WorkflowsController } from './workflows/workflows.controller.ts';

@Module({
  controllers: [
    WorkflowsController,
    DraftsController,
    RunCommandsController,
    RunQueriesController,
    MissingRunsController,
    RerunsController,
    InspectionController,
    NodeTypesController,
    FailuresController,
    SignalsController,
    BacklogController,
    ApprovalsController,
    ToolsController,
  ],
  providers: [
    Deployer,
    Versions,
    RunFinder,
    Intake,
    Admission,
    Backlog,
    Runner,
    RunMetrics,
    Lease,
    Sweep,
    Turns,
    TakeOver,
    Signals,
    RelatedRuns,
    StepTools,
    ApprovalLinks,
    BrokerAddresses,
    JobTable,
    Lines,
    ReplyMasks,
    WorkerJobs,
    Pruner,
    LateFirings,
  ],
})
export class ExecutorModule {}
