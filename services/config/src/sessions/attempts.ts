import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { EventStore } from '@warren/event-store';
import { networkOf } from '@warren/runtime';

/** How many wrong passwords a subject may have in one window. */
export interface Allowance {
  subject: string;
  failures: number;
}

/** The narrower ones come first, so that one network alone cannot use up an account's and lock its user out. */
export function signInAllowances(email: string, address: string): Allowance[] {
  const network = networkOf(address);
  return [
    { subject: `pair ${network} ${email}`, failures: 5 },
    { subject: `network ${network}`, failures: 50 },
    { subject: `account ${email}`, failures: 20 },
  ];
}

export const changeAllowances = (userId: string): Allowance[] => [{ subject: `user ${userId}`, failures: 5 }];

const COUNT = `
  INSERT INTO config.sign_in_attempts AS old (subject, count, expires_at) VALUES ($1, 1, now() + interval '15 minutes')
  ON CONFLICT (subject) DO UPDATE SET
    count = CASE WHEN old.expires_at > now() THEN old.count + 1 ELSE 1 END,
    expires_at = CASE WHEN old.expires_at > now() THEN old.expires_at ELSE excluded.expires_at END
  RETURNING count, ceil(extract(epoch FROM expires_at - now()))::integer AS seconds`;
const UNCOUNT = 'UPDATE config.sign_in_attempts SET count = count - 1 WHERE subject = $1 AND count > 0';

/** Throttles guesses, in the database, so that all replicas count together. */
@Injectable()
export class Attempts {
  constructor(private readonly store: EventStore) {}

  /**
   * Runs `check`, unless an allowance is used up. An attempt is counted before it is checked, so that many at once get
   * no more. A right one takes back only itself: else a user of one organisation could reset the count of another's.
   */
  async make<Match>(
    allowances: Allowance[],
    check: () => Promise<Match[]>,
  ): Promise<{ matches: Match[] } | { retryAfterSeconds: number }> {
    const { manager } = this.store;
    const counted: string[] = [];
    let wasWrong = false;
    try {
      for (const { subject, failures } of allowances) {
        // People type passwords into the field for the address.
        const key = hash('sha256', subject);
        const [{ count, seconds }] = await manager.query<[{ count: number; seconds: number }]>(COUNT, [key]);
        counted.push(key);
        if (count > failures) return { retryAfterSeconds: seconds };
      }
      const matches = await check();
      wasWrong = matches.length === 0;
      return { matches };
    } finally {
      if (!wasWrong) for (const key of counted) await manager.query(UNCOUNT, [key]);
    }
  }
}
