import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { type Actor, type Deployment, triggerConfigSchemas, triggerHealthSchema } from '@warren/contracts';
import { LOGGER, type Logger } from '@warren/runtime';
import { Gauge, Registry } from 'prom-client';
import { NIL } from 'uuid';
import { DeploymentCache } from '../deployments/deployment-cache.ts';
import { HealthReader, type Reading } from './health-reader.ts';

/** The other metrics are needed most when something is down, so a scrape waits no longer than this. */
const WAIT_MS = 3000;

/** A scrape comes from no user. It may read, and nothing else. */
const scraperOf = (organisationId: string): Actor => ({
  organisationId,
  userId: NIL,
  keyId: NIL,
  email: '',
  role: 'viewer',
  scopes: ['workflows:read'],
});

/** Every trigger's health, read when Prometheus asks. Each replica gives the same series. */
@Injectable()
export class HealthMetrics {
  private reading?: Promise<Reading[]>;

  constructor(
    private readonly cache: DeploymentCache,
    private readonly reader: HealthReader,
    private readonly registry: Registry,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    this.addGauge('warren_trigger_status', "1 for a trigger's status, and 0 for the others.", (health) =>
      triggerHealthSchema.shape.status.options.map((status) => ({ status, value: Number(status === health.status) })),
    );
    this.addGauge('warren_trigger_last_success_timestamp_seconds', 'When a trigger last worked.', (health) =>
      timeOf(health.lastSuccessAt),
    );
    this.addGauge('warren_trigger_last_error_timestamp_seconds', 'When a trigger last had an error.', (health) =>
      timeOf(health.lastError?.at),
    );
  }

  private addGauge(name: string, help: string, samplesOf: (health: Reading[1]) => Sample[]): void {
    const gauge = new Gauge({
      name,
      help,
      labelNames: ['workflow_id', 'type', 'status'],
      registers: [this.registry],
      collect: async () => {
        const readings = await (this.reading ??= this.read().finally(() => (this.reading = undefined)));
        gauge.reset();
        for (const [{ workflowId, trigger }, health] of readings) {
          const labels = { workflow_id: workflowId, type: trigger.type };
          for (const { value, ...more } of samplesOf(health)) gauge.set({ ...labels, ...more }, value);
        }
      },
    });
  }

  /** What cannot be read in time is left out, so that no old value stands for it. */
  private async read(): Promise<Reading[]> {
    const readings: Reading[] = [];
    const gather = async () => {
      const directory = await this.cache.current();
      const served = Object.keys(triggerConfigSchemas).filter((type) => type !== 'schedule');
      await Promise.all([
        this.reader.ofServed(served.flatMap((type) => directory.ofType(type))).then((all) => readings.push(...all)),
        ...directory.ofType('schedule').map(async (each) => readings.push(...(await this.readSchedule(each)))),
      ]);
    };
    await Promise.race([gather().catch(this.report), sleep(WAIT_MS, undefined, { ref: false })]);
    return readings;
  }

  private async readSchedule(deployment: Deployment): Promise<Reading[]> {
    const { organisationId, workflowId } = deployment;
    const health = await this.reader.ofSchedule(scraperOf(organisationId), workflowId, WAIT_MS).catch(this.report);
    return health ? [[deployment, health]] : [];
  }

  private readonly report = (err: unknown): undefined => {
    this.logger.debug({ err }, "Could not read a trigger's health for the metrics");
  };
}

interface Sample {
  value: number;
  status?: string;
}

const timeOf = (instant: string | null | undefined): Sample[] =>
  instant ? [{ value: Date.parse(instant) / 1000 }] : [];
