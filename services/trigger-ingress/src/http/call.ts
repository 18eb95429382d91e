import type { IncomingMessage, ServerResponse } from 'node:http';
import type { JsonObject } from '@warren/contracts';
import type { Arrival } from '../deliveries/intake.ts';

/** One HTTP request to a deployed trigger. */
export interface Call extends Arrival {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly method: string;
  readonly params: Record<string, string | undefined>;
  readonly query: JsonObject;
  /** What stands before the path in the URL at which the sender reached Warren. */
  origin(): string;
  /** Counts bytes that the call keeps in memory, and throws a `Rejection` if there is no room for them. */
  holdBytes?: (count: number) => void;
}

/** An empty header counts as an absent one. */
export function headerOf({ request }: Pick<Call, 'request'>, lowerCaseName: string): string | undefined {
  const value = request.headers[lowerCaseName];
  return typeof value === 'string' && value !== '' ? value : undefined;
}
