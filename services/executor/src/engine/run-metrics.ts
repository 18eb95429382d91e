import { Injectable } from '@nestjs/common';
import { Gauge, Histogram, Registry } from 'prom-client';
import type { Run } from '../runs/run-state.ts';

@Injectable()
export class RunMetrics {
  private readonly durations: Histogram;
  private heldCount = () => 0;

  constructor(registry: Registry) {
    this.durations = new Histogram({
      name: 'warren_run_duration_seconds',
      help: 'Runs that ended on this replica, from their trigger to their end.',
      labelNames: ['status'],
      buckets: [0.01, 0.1, 1, 10, 60, 600, 3600],
      registers: [registry],
    });
    const held: Gauge = new Gauge({
      name: 'warren_runs_held',
      help: 'Runs that this replica is driving.',
      registers: [registry],
      collect: () => held.set(this.heldCount()),
    });
  }

  watchHeld(count: () => number): void {
    this.heldCount = count;
  }

  ended({ status, origin, finishedAt }: Run): void {
    this.durations.observe({ status }, (Date.parse(finishedAt ?? origin.at) - Date.parse(origin.at)) / 1000);
  }
}
