import { Module } from '@nestjs/common';
import { Admission } from './engine/admission.ts';
import { Intake } from './engine/intake.ts';
import { Lease } from './engine/lease.ts';
import { RunMetrics } from './engine/run-metrics.ts';
import { Runner } from './engine/runner.ts';
import { Sweep } from './engine/sweep.ts';
import { Turns } from './engine/turns.ts';
import { NodeTypesController } from './nodes/node-types.controller.ts';
import { RunCommandsController } from './runs/run-commands.controller.ts';
import { RunFinder } from './runs/run-finder.ts';
import { RunQueriesController } from './runs/run-queries.controller.ts';
import { Deployer } from './workflows/deployer.ts';
import { Versions } from './workflows/versions.ts';
import { WorkflowsController } from './workflows/workflows.controller.ts';

@Module({
  controllers: [WorkflowsController, RunCommandsController, RunQueriesController, NodeTypesController],
  providers: [Deployer, Versions, RunFinder, Intake, Admission, Runner, RunMetrics, Lease, Sweep, Turns],
})
export class ExecutorModule {}
