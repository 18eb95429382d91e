import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { type Deployment, deploymentSchema, parseJson } from '@warren/contracts';
import { EventStore, repeat, type Repeating } from '@warren/event-store';
import { LOGGER, type Logger } from '@warren/runtime';
import { DeliveryLog } from '../../../deliveries/delivery-log.ts';
import { deliveryStream } from '../../../deliveries/delivery-stream.ts';
import { deployments } from '../../../deployments/deployment-tables.ts';
import { Mailer } from './mailer.ts';
import {
  claimNotification,
  forgetNotification,
  type Notification,
  postponeNotification,
  workflowsWithDueMail,
} from './queue.ts';

const LOOK_EVERY_MS = 500;
const ATTEMPT_TIMEOUT_MS = 30_000;
/** Cutting a mail off near its end could send it twice, so shutdown gives it a little time. */
const SHUTDOWN_GRACE_MS = 3000;
const LONGEST_PAUSE_SECONDS = 300;
const MOST_FORMS_AT_ONCE = 20;

const notifies = ({ state, trigger }: Deployment) =>
  state !== 'deleted' && trigger.type === 'form' && trigger.config.sendEmailNotification === true;

/** Sends the queued notifications until each has gone. Forms take turns apart, so one's dead server delays no other. */
@Injectable()
export class Notifier implements OnModuleInit, OnModuleDestroy {
  private readonly busy = new Map<string, Promise<void>>();
  private readonly cutOff = new AbortController();
  private background?: Repeating;

  constructor(
    private readonly store: EventStore,
    private readonly mailer: Mailer,
    private readonly log: DeliveryLog,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.background = repeat(LOOK_EVERY_MS, (stopped) => this.look(stopped), this.report);
  }

  async onModuleDestroy(): Promise<void> {
    await this.background?.stop();
    const timer = setTimeout(() => this.cutOff.abort(new Error('Warren was stopping.')), SHUTDOWN_GRACE_MS);
    await Promise.all(this.busy.values());
    clearTimeout(timer);
  }

  private async look(stopped: AbortSignal): Promise<void> {
    for (const workflowId of await workflowsWithDueMail(this.store.manager)) {
      if (this.busy.has(workflowId) || this.busy.size === MOST_FORMS_AT_ONCE) continue;
      const turn = this.sendDue(workflowId, stopped).catch(this.report);
      this.busy.set(
        workflowId,
        turn.finally(() => this.busy.delete(workflowId)),
      );
    }
  }

  private async sendDue(workflowId: string, stopped: AbortSignal): Promise<void> {
    while (!stopped.aborted) {
      const notification = await claimNotification(this.store.manager, workflowId);
      if (!notification || (await this.attempt(notification)) === 'postponed') return;
    }
  }

  private async attempt({ runId, workflowId, attempts }: Notification): Promise<'done' | 'postponed'> {
    const { manager } = this.store;
    const row = await manager.findOneByOrFail(deployments, { workflowId });
    const deployment = deploymentSchema.parse({ ...row, trigger: parseJson(row.trigger) });
    const { state: submission } = await this.store.load(deliveryStream, runId);
    if (!submission || !notifies(deployment)) {
      await forgetNotification(manager, runId);
      return 'done';
    }
    const note = (outcome: 'refused' | 'ignored', reason: string) => {
      const { clientAddress } = submission;
      const receivedAt = new Date().toISOString();
      const arrival = { deployment, receivedAt, clientAddress, eventType: 'notification', isVerified: true };
      return this.log.record(arrival, outcome, reason, runId);
    };
    const signal = AbortSignal.any([this.cutOff.signal, AbortSignal.timeout(ATTEMPT_TIMEOUT_MS)]);
    const result = await this.mailer
      .send(deployment, runId, submission.input, signal)
      .catch((error: unknown) => error as Error);
    if ('message' in result) {
      await postponeNotification(manager, runId, Math.min(2 ** (attempts - 1), LONGEST_PAUSE_SECONDS));
      await note('refused', `The submission is stored, and its notification will be tried again. ${result.message}`);
      return 'postponed';
    }
    await forgetNotification(manager, runId);
    if (result.rejected.length > 0) {
      await note('refused', `The mail server refused the notification for ${result.rejected.join(', ')}.`);
    } else if (attempts > 1) await note('ignored', `The notification was sent at attempt ${attempts}.`);
    return 'done';
  }

  private readonly report = (err: unknown) => this.logger.warn({ err }, "Could not send the forms' notifications");
}
