import { setTimeout as sleep } from 'node:timers/promises';

const CHECK_TIMEOUT_MS = 2000;

/** Not ready if it gives `false` or throws. */
type Check = () => unknown;

/** What one service needs in order to work. */
export class Readiness {
  private readonly checks = new Map<string, Check>();

  add(name: string, check: Check): void {
    this.checks.set(name, check);
  }

  /** The names of the checks that fail now. */
  async failing(): Promise<string[]> {
    const tooSlow = sleep(CHECK_TIMEOUT_MS, false, { ref: false });
    const results = await Promise.all(
      [...this.checks].map(async ([name, check]) => {
        const outcome = await Promise.race([Promise.resolve().then(check), tooSlow]).catch(() => false);
        return outcome === false ? [name] : [];
      }),
    );
    return results.flat();
  }
}
