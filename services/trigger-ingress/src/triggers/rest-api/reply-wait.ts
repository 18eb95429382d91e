import type { RunReply } from '@warren/contracts';

/** Most runs have answered by then, and so cost no question. */
const FIRST_PAUSE_MS = 1000;
const SHORTEST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 3000;

/** One call's wait. A notice normally ends it. In case none comes, it also asks the executor, less and less often. */
export class ReplyWait {
  private readonly outcome = Promise.withResolvers<RunReply | undefined>();
  /** Resolves to nothing if the wait ends before the run has a reply. */
  readonly reply = this.outcome.promise;
  private readonly deadline: NodeJS.Timeout;
  private nextQuestion: NodeJS.Timeout;
  private hasEnded = false;
  private expectsNotice = true;

  constructor(
    timeoutMs: number,
    /** A routine question may be left out, since a notice is still expected. */
    private readonly ask: (isRoutine: boolean) => Promise<RunReply | null>,
  ) {
    this.deadline = setTimeout(() => this.end(), timeoutMs);
    this.nextQuestion = this.askAfter(Math.min(FIRST_PAUSE_MS, timeoutMs / 2));
  }

  end(reply?: RunReply): void {
    this.hasEnded = true;
    clearTimeout(this.deadline);
    clearTimeout(this.nextQuestion);
    this.outcome.resolve(reply);
  }

  /** For when no notice will bring the reply. */
  askNow(): void {
    this.expectsNotice = false;
    if (!this.hasEnded) void this.askAndRepeat(SHORTEST_PAUSE_MS);
  }

  private askAfter(pauseMs: number): NodeJS.Timeout {
    return setTimeout(() => void this.askAndRepeat(Math.min(pauseMs * 1.5, LONGEST_PAUSE_MS)), pauseMs);
  }

  private async askAndRepeat(nextPauseMs: number): Promise<void> {
    // The run is safe whatever happens here, so a failed question only means another one, and at worst a 202.
    const reply = await this.ask(this.expectsNotice).catch(() => null);
    if (reply) this.end(reply);
    if (this.hasEnded) return;
    clearTimeout(this.nextQuestion);
    this.nextQuestion = this.askAfter(nextPauseMs);
  }
}
