import type { Logger } from '@warren/runtime';
import type { Outage } from '../../errors/error-triggers.ts';
import type { FailureRecord, Ledger } from './ledger.ts';

/** A restart of the source is no reason to wake anyone. One failure counts too, if nothing puts it right. */
const keepsFailing = (failures: number, forMs: number) => (failures >= 3 && forMs >= 10_000) || forMs >= 60_000;

/** Counts one listener's failures, and tells the error workflows once for each spell of them. */
export class Outages {
  private current?: FailureRecord & { code: string; message: string };

  constructor(
    private readonly ledger: Ledger,
    private readonly raise: (outage: Outage) => Promise<void>,
    private readonly logger: Logger,
  ) {}

  /** In a row, on whichever replicas. */
  get failures(): number {
    return this.current?.failures ?? 0;
  }

  async recordSuccess(): Promise<void> {
    await this.ledger.recordSuccess();
    if (this.current) this.logger.info('A listener works again');
    this.current = undefined;
  }

  async recordFailure(code: string, message: string): Promise<void> {
    if (message !== this.current?.message) this.logger.warn({ code, cause: message }, 'A listener failed');
    this.current = { ...(await this.ledger.recordFailure(message)), code, message };
  }

  async raiseIfDue(): Promise<void> {
    const { current } = this;
    if (!current || current.isRaised) return;
    const { since, code, message, failures } = current;
    if (!keepsFailing(failures, Date.now() - since.getTime())) return;
    await this.raise({ since: since.toISOString(), code, message, failures });
    await this.ledger.recordRaised(since);
    current.isRaised = true;
  }
}
