import { setTimeout as sleep } from 'node:timers/promises';

const CHECK_TIMEOUT_MS = 2000;

/** Not ready if it gives `false` or throws. */
type Check = () => unknown;

/** A replica may be worth sending `traffic` to although not `every route` works. */
export type Purpose = 'every route' | 'traffic';

/** What one service needs in order to work. */
export class Readiness {
  private readonly checks = { 'every route': new Map<string, Check>(), traffic: new Map<string, Check>() };

  add(name: string, check: Check): void {
    for (const checks of Object.values(this.checks)) checks.set(name, check);
  }

  addFor(purpose: Purpose, name: string, check: Check): void {
    this.checks[purpose].set(name, check);
  }

  /** The names of the checks that fail now. */
  async failing(purpose: Purpose = 'every route'): Promise<string[]> {
    const tooSlow = sleep(CHECK_TIMEOUT_MS, false, { ref: false });
    const results = await Promise.all(
      [...this.checks[purpose]].map(async ([name, check]) => {
        const outcome = await Promise.race([Promise.resolve().then(check), tooSlow]).catch(() => false);
        return outcome === false ? [name] : [];
      }),
    );
    return results.flat();
  }
}
