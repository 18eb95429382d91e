import path from 'node:path';
import { type FileConfig, fileInputSchema, invalidInput, parseOrRefuse } from '@warren/contracts';
import { PathRefused } from '@warren/runtime';
import { z } from 'zod';
import { backoffMs, type Listener, ListenerFault, type Surroundings, type Turn } from '../listener.ts';
import { FilePoll } from './file-poll.ts';

/** Whoever deploys and then polls by hand expects to get the files that were there. */
const FIRST_PAUSE_MS = 30_000;
const MOST_REPORTS = 100;

const requestSchema = z.object({ input: fileInputSchema.nullish() });

/** It compares scans, and asks the system for no events: those are lost in a restart, and network mounts send none. */
export class FileListener implements Listener {
  readonly source: string;
  readonly firstPauseMs: number;
  private reported = new Set<string>();

  constructor(
    private readonly config: FileConfig,
    private readonly surroundings: Surroundings,
  ) {
    this.source = path.join(config.watchPath, path.sep);
    this.firstPauseMs = Math.min(FIRST_PAUSE_MS, this.pauseMs(0));
  }

  pauseMs(failures: number): number {
    const intervalMs = this.config.pollIntervalSeconds * 1000;
    return failures === 0 ? intervalMs : backoffMs(failures, 5000, intervalMs);
  }

  async takeTurn(turn: Turn): Promise<void> {
    const { previousState: givenState, ...overrides } = parseOrRefuse(requestSchema, turn.request ?? {}).input ?? {};
    const settings = { ...this.config, ...overrides };
    const faults = new Set<string>();
    // A fault that lasts is reported once, and not by every poll.
    const report = async (fault: string) => {
      if (faults.has(fault) || faults.size === MOST_REPORTS) return;
      faults.add(fault);
      if (!this.reported.has(fault)) await turn.report(fault);
    };
    try {
      await new FilePoll({ settings, givenState, surroundings: this.surroundings, turn, report }).run();
      this.reported = faults;
    } catch (error) {
      const field = (['filePath', 'watchPath', 'pattern'] as const).find((name) => name in overrides);
      if (!field || !(error instanceof PathRefused || error instanceof ListenerFault)) throw error;
      throw invalidInput([{ field: `input.${field}`, message: error.message }]);
    }
  }
}
