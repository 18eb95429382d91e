import pg from 'pg';
import { StepFailure } from '../../../steps/step-failure.ts';
import { connectionFailure } from '../network.ts';

/** A broken connection, a server that is stopping or starting, or one that has no connection to spare. */
const UNREACHABLE = /^(?:080|57P0|53300)/;
/** A conflict with another transaction, a lack of resources, a timeout, or a standby that may be promoted. */
const PASSING = /^(?:40001|40P01|53|55P03|55006|57014|58|25006)/;
/** The driver's answer to COPY FROM STDIN, which the server reports as it does a timeout. */
const NO_COPY_DATA = 'No source stream defined';

export function explainFailure(error: unknown): StepFailure {
  if (!(error instanceof pg.DatabaseError)) {
    const isLogin = error instanceof Error && error.message.startsWith('SASL');
    if (!isLogin) return connectionFailure('PostgreSQL', error);
    return new StepFailure('AuthenticationFailed', `The login to PostgreSQL failed: ${error.message}.`);
  }
  const { code: sqlState = '', message, detail, hint, position, table, column, constraint } = error;
  const fields = Object.entries({ sqlState, detail, hint, position, table, column, constraint });
  const details = Object.fromEntries(fields.filter((field): field is [string, string] => field[1] !== undefined));
  const text = `PostgreSQL answered: ${message} (${sqlState}).`;
  if (sqlState.startsWith('28')) return new StepFailure('AuthenticationFailed', text, { details });
  if (UNREACHABLE.test(sqlState)) return new StepFailure('ConnectionError', text, { details, retryable: true });
  return new StepFailure(sqlState === '23505' ? 'DuplicateKey' : 'QueryError', text, {
    details,
    retryable: PASSING.test(sqlState) && !message.includes(NO_COPY_DATA),
  });
}
