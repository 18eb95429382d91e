export interface Server {
  url: string;
  /** Where it came from, for the person running the tests. */
  origin: string;
  stop(): Promise<void>;
}

/** This machine lacks what a kind of server needs. Any other error means that a server was there and failed. */
export class Unavailable extends Error {}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
