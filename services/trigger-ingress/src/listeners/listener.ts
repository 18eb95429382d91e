import type { Blobs } from '@warren/blobs';
import type { Json, ResolvedAddon } from '@warren/contracts';
import type { AllowedFolders, Egress } from '@warren/runtime';

/** What a listener found, and wants one run for. */
export interface Finding {
  output: Json;
  eventType?: string;
  /** For a source that may send it again whatever the cursor says. The same key starts no second run. */
  key?: string;
}

/** One turn of a listener. Its methods reject once another replica or version has taken over. */
export interface Turn {
  /** As it was last stored for this source, or `null`. */
  readonly cursor: Json;
  /** Set when someone asked for this turn with "run now". */
  readonly request?: { input: Json };
  /** Stores the cursor and the runs, all or none. */
  store(cursor: Json, findings?: Finding[]): Promise<void>;
  /** Says that the source works, before the end of a turn that lasts. */
  confirm(): Promise<void>;
  /** Tells the owner of a fault that the listener goes past, such as one broken item. */
  report(fault: string): Promise<void>;
  /** Says that more is waiting, so that the next turn comes soon. */
  continueSoon(): void;
}

/** Fetches one trigger's events in turns that never overlap: a poll, or a connection from its start to its end. */
export interface Listener {
  /** What it reads. A cursor lasts as long as this stays the same. */
  readonly source: Json;
  readonly firstPauseMs: number;
  /** Rejects with what went wrong, at best as a `ListenerFault`. */
  takeTurn(turn: Turn): Promise<void>;
  /** The time to the next turn, after so many failed ones in a row. `Infinity` is never. */
  pauseMs(failures: number): number;
}

export interface Surroundings {
  organisationId: string;
  /** Aborts when the listener is to stop and close its connections. */
  signal: AbortSignal;
  /** Brings the next turn forward. */
  wake(inMs: number): void;
  /** The text without the secrets that the trigger's settings use. Faults need not go through it. */
  conceal: (text: string) => string;
  /** The add-on that the setting `addon` names, if it exists. */
  addon?: ResolvedAddon;
  /** The URL of the organisation's own virtual host. */
  organisationBroker: () => Promise<string>;
  egress: Egress;
  blobs: Blobs;
  folders: AllowedFolders;
}

/** Why a turn failed, in words for the workflow's owner. An error trigger gets `code` as the error's type. */
export class ListenerFault extends Error {
  override readonly name = 'ListenerFault';

  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** Doubles with each failure. */
export const backoffMs = (failures: number, firstMs: number, longestMs: number): number =>
  Math.min(firstMs * 2 ** Math.min(failures - 1, 30), longestMs);
