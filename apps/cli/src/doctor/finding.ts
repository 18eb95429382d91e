import { codeOf, messageOf } from '../failure.ts';

export interface Finding {
  check: string;
  /** Only a fault fails the command. */
  status: 'ok' | 'skipped' | 'warning' | 'fault';
  detail: string;
  /** What to do about a warning or a fault. */
  fix?: string;
}

export const ok = (check: string, detail: string): Finding => ({ check, status: 'ok', detail });
export const skipped = (check: string, detail: string): Finding => ({ check, status: 'skipped', detail });
export const warning = (check: string, detail: string, fix: string): Finding => ({
  check,
  status: 'warning',
  detail,
  fix,
});
export const fault = (check: string, detail: string, fix: string): Finding => ({ check, status: 'fault', detail, fix });

/** A failure to connect to several addresses has a code and no message. */
export const reasonOf = (error: unknown): string => messageOf(error) || String(codeOf(error));
