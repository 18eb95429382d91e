import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Inject } from '@nestjs/common';
import { pollingTriggerTypes, pollRequested, pollTrigger, Refusal } from '@warren/contracts';
import type { Bus, PayloadOf, RequestOf } from '@warren/messaging';
import { OnNotice, Rpc } from '@warren/messaging/nest';
import { BUS, ServiceContext } from '@warren/runtime';
import { DeploymentCache } from '../../deployments/deployment-cache.ts';
import { POLL_WAIT_MS, PollRequests } from './poll-requests.ts';
import { Supervisor } from './supervisor.ts';

const LOOK_EVERY_MS = 40;

@Controller()
export class PollsController {
  constructor(
    private readonly cache: DeploymentCache,
    private readonly requests: PollRequests,
    private readonly supervisor: Supervisor,
    private readonly context: ServiceContext,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  @Rpc(pollTrigger)
  async poll(request: RequestOf<typeof pollTrigger>) {
    const { workflowId, input } = request;
    await this.requirePollable(request);
    const id = await this.requests.add(workflowId, input);
    try {
      this.bus.notify(pollRequested, { workflowId });
      return { runId: await this.outcomeOf(id, request) };
    } finally {
      // One that stays behind expires.
      await this.requests.remove(id).catch(() => undefined);
    }
  }

  @OnNotice(pollRequested)
  requested({ workflowId }: PayloadOf<typeof pollRequested>): void {
    this.supervisor.poke(workflowId);
  }

  /** A poll that stored a run and then failed answers with the run. Its fault shows in the trigger's health. */
  private async outcomeOf(id: string, request: RequestOf<typeof pollTrigger>): Promise<string | null> {
    const deadline = performance.now() + POLL_WAIT_MS;
    for (;;) {
      await sleep(LOOK_EVERY_MS);
      const { runId, answer } = await this.requests.progressOf(id);
      const isLate = performance.now() > deadline || this.context.stopping.aborted;
      if (runId !== null && (answer ?? isLate)) return runId;
      if (answer?.refusal) throw new Refusal(answer.refusal.code, answer.refusal.message, answer.refusal.details);
      if (answer) return null;
      if (isLate) throw new Refusal('Unavailable', 'The poll did not end in time. What it finds still starts a run.');
      if (runId === null) await this.requirePollable(request);
    }
  }

  private async requirePollable({ organisationId, workflowId }: RequestOf<typeof pollTrigger>): Promise<void> {
    const deployment = (await this.cache.current()).get(workflowId);
    if (deployment?.organisationId !== organisationId) throw new Refusal('NotFound', 'There is no such workflow.');
    const { state, trigger } = deployment;
    if (state !== 'enabled') throw new Refusal('Conflict', 'The workflow is disabled. Enable it to run it.');
    if (!pollingTriggerTypes.includes(trigger.type)) {
      throw new Refusal('Conflict', `A trigger of type ${trigger.type} does not poll.`);
    }
  }
}
