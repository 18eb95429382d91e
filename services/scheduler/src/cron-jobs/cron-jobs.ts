import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { EventStore, repeat, type Repeating } from '@warren/event-store';
import { connectFromPod, type Namespace, Reconciler, type V1ConfigMap, type V1PodTemplateSpec } from '@warren/kube';
import { LOGGER, type Logger, readSettings, ServiceContext } from '@warren/runtime';
import { Gauge, Registry } from 'prom-client';
import { z } from 'zod';
import { withProgress } from '../schedules/progress.ts';
import { scheduleRows } from '../schedules/schedule-stream.ts';
import { CRON_JOB, cronJobOf } from './cron-job.ts';

export const cronJobSettingsSchema = z
  .object({ WARREN_TICK_CONFIGMAP: z.string().optional(), POD_NAMESPACE: z.string().default('') })
  .refine((given) => !given.WARREN_TICK_CONFIGMAP || given.POD_NAMESPACE, {
    path: ['POD_NAMESPACE'],
    error: 'Must be set along with WARREN_TICK_CONFIGMAP.',
  });

const podTemplateSchema = z.looseObject({
  spec: z.looseObject({ containers: z.array(z.looseObject({ name: z.string() })).length(1) }),
});

const CONFIG_MAP = { apiVersion: 'v1', kind: 'ConfigMap' };
const LOOK_EVERY_MS = 500;
const PASS_EVERY_MS = 5000;

/**
 * Keeps a CronJob for each schedule. Each pass reads everything anew, so it also heals edits and lost changes, and
 * replicas need not agree on a leader. Nothing waits for it: without the API server, the timer fires.
 */
@Injectable()
export class CronJobs implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly settings: z.output<typeof cronJobSettingsSchema>;
  private readonly failing: Gauge;
  private cluster?: { namespace: Namespace; reconciler: Reconciler };
  private passes?: Repeating;
  private dueAt = 0;

  constructor(
    private readonly store: EventStore,
    private readonly context: ServiceContext,
    registry: Registry,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    this.settings = readSettings(cronJobSettingsSchema, context.env);
    this.failing = new Gauge({
      name: 'warren_cronjob_failures',
      help: 'What went wrong in the last pass over the CronJobs: one for each, or one for the whole pass.',
      registers: [registry],
    });
  }

  get areUsed(): boolean {
    return this.settings.WARREN_TICK_CONFIGMAP !== undefined;
  }

  onApplicationBootstrap(): void {
    const name = this.settings.WARREN_TICK_CONFIGMAP;
    if (name === undefined) return;
    this.passes = repeat(
      LOOK_EVERY_MS,
      async () => {
        if (performance.now() < this.dueAt || this.context.stopping.aborted) return;
        this.dueAt = performance.now() + PASS_EVERY_MS;
        await this.pass(name);
      },
      (err) => {
        this.failing.set(1);
        this.logger.warn({ err }, 'Could not reconcile the CronJobs');
      },
    );
  }

  async onModuleDestroy(): Promise<void> {
    await this.passes?.stop();
  }

  /** Brings the next pass forward. */
  poke(): void {
    this.dueAt = 0;
  }

  private async pass(name: string): Promise<void> {
    const { namespace, reconciler } = (this.cluster ??= await this.connect());
    // The chart's ConfigMap says what a tick's pod is like. It also owns the CronJobs, so they go when the chart does.
    const { metadata, data } = await namespace.read<V1ConfigMap>(CONFIG_MAP, name);
    const pod: V1PodTemplateSpec = podTemplateSchema.parse(JSON.parse(data?.podTemplate ?? 'null'));
    const failures = await reconciler.pass({ ...CONFIG_MAP, name, uid: metadata?.uid ?? '' }, async () => {
      const all = await withProgress(this.store.manager, await this.store.manager.find(scheduleRows));
      return all.map((tracked) => cronJobOf(tracked, pod, Date.now()));
    });
    this.failing.set(failures.size);
    const [first] = failures;
    if (first)
      this.logger.warn({ cronJob: first[0], err: first[1], count: failures.size }, 'Could not reconcile a CronJob');
  }

  private async connect() {
    const namespace = await connectFromPod(this.settings.POD_NAMESPACE, this.context.stopping);
    return { namespace, reconciler: new Reconciler(namespace, CRON_JOB, 'warren-scheduler') };
  }
}
