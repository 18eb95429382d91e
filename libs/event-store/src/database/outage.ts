import pg from 'pg';
import { QueryFailedError } from 'typeorm';

// Lost connection, lack of resources, shutdown or cancelled query, I/O error, and a primary turned read-only.
const OUTAGE_STATE = /^(?:08|53|57|58|25006)/;
const NETWORK_CODE = /^(?:ECONN|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN)/;
// The driver gives these no code.
const DRIVER_MESSAGE = /Connection terminated|trying to connect|not queryable|Query read timeout|already released/;

export const driverErrorOf = (error: unknown): unknown =>
  error instanceof QueryFailedError ? error.driverError : error;

/** Whether the database is away for now, as opposed to refusing this one statement. */
export function isOutage(thrown: unknown): boolean {
  const error = driverErrorOf(thrown);
  if (error instanceof pg.DatabaseError) return OUTAGE_STATE.test(error.code ?? '');
  const { code, message } = Object(error) as { code?: unknown; message?: unknown };
  return NETWORK_CODE.test(String(code)) || DRIVER_MESSAGE.test(String(message));
}

export function isUniqueViolation(thrown: unknown): boolean {
  const error = driverErrorOf(thrown);
  return error instanceof pg.DatabaseError && error.code === '23505';
}
