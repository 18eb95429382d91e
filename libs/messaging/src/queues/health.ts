import type { BusLogger } from '../bus-options.ts';
import type { Health } from './queues.ts';

/** A subscription's health, which tells its listener of changes alone. */
export class HealthReport {
  current: Health = { ok: false, problem: 'Not started yet.' };
  private told: string | undefined;
  private isFinal = false;

  constructor(
    private readonly logger: BusLogger,
    private readonly listener?: (health: Health) => void,
  ) {}

  /** Without a problem, all is well. */
  set(problem?: string): void {
    if (this.isFinal || this.told === (problem ?? '')) return;
    this.told = problem ?? '';
    this.current = problem === undefined ? { ok: true } : { ok: false, problem };
    try {
      this.listener?.(this.current);
    } catch (err) {
      this.logger.error({ err }, 'A health listener failed');
    }
  }

  stop(): void {
    this.isFinal = true;
    this.current = { ok: false, problem: 'Stopped.' };
  }
}
