import {
  BSON,
  MongoAPIError,
  MongoNetworkError,
  MongoParseError,
  MongoServerError,
  MongoServerSelectionError,
} from 'mongodb';
import { StepFailure } from '../../../steps/step-failure.ts';
import { connectionFailure, unknownOutcome } from '../network.ts';
import { BAD_LENGTH } from './bound-messages.ts';

export const DUPLICATE_KEY = 11_000;
const LOGIN_FAILED = new Set([18, 8000]);
/** The server is not the primary, and so has done nothing. */
const NOT_PRIMARY = new Set([10_107, 13_435, 13_436]);
/** A server that is stopping, a timeout or a write conflict. A write may have been made in part. */
const PASSING = new Set([6, 7, 50, 64, 89, 91, 112, 134, 189, 262, 9001, 11_600, 11_602]);

function rootCauseOf(error: Error): Error {
  const servers = error instanceof MongoServerSelectionError ? [...(error.reason?.servers.values() ?? [])] : [];
  const cause = servers.find((server) => server.error)?.error ?? error.cause;
  return cause ? rootCauseOf(cause as Error) : error;
}

/** `isRepeatable` says that the operation was never sent, or does no harm if it is made twice. */
export function explainFailure(error: unknown, isRepeatable: boolean): StepFailure {
  if (error instanceof StepFailure) return error;
  const { message } = error as Error;
  const cause = rootCauseOf(error as Error);
  const broken = (why: Error) => (isRepeatable ? connectionFailure('MongoDB', why) : unknownOutcome('MongoDB'));
  if (message.startsWith(BAD_LENGTH)) return broken(new Error('the server did not answer as MongoDB does'));
  if (cause instanceof MongoNetworkError || (cause !== error && !(cause instanceof MongoServerError))) {
    return broken(cause);
  }
  if (error instanceof MongoServerError) {
    const code = Number(error.code);
    const text = `MongoDB answered: ${message}`;
    const details = { mongoCode: Number.isNaN(code) ? null : code };
    if (LOGIN_FAILED.has(code)) return new StepFailure('AuthenticationFailed', text, { details });
    const retryable = NOT_PRIMARY.has(code) || (isRepeatable && PASSING.has(code));
    return new StepFailure(code === DUPLICATE_KEY ? 'DuplicateKey' : 'QueryError', text, { details, retryable });
  }
  if (error instanceof MongoParseError || error instanceof MongoAPIError || BSON.BSONError.isBSONError(error)) {
    return new StepFailure('InvalidSetting', `The MongoDB driver refused the step: ${message}`);
  }
  return connectionFailure('MongoDB', error);
}
