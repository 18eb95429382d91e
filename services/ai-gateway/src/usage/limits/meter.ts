import type { KeyLimits } from '@warren/contracts';
import { z } from 'zod';

/** A replica renews its reservations. One that is this old belongs to a replica that died. */
export const LEASE_MS = 60_000;

const windowSchema = z.object({ endsAt: z.number(), tokens: z.number() });

/** What a key has used, and what its calls under way may still use. Times are epoch milliseconds. */
export const meterSchema = z.object({
  minute: windowSchema.extend({ requests: z.number() }),
  day: windowSchema,
  month: windowSchema,
  total: z.number(),
  reservations: z.record(z.string(), z.object({ tokens: z.number(), expiresAt: z.number() })),
});
export type Meter = z.infer<typeof meterSchema>;

export const emptyMeter = (): Meter => ({
  minute: { endsAt: 0, tokens: 0, requests: 0 },
  day: { endsAt: 0, tokens: 0 },
  month: { endsAt: 0, tokens: 0 },
  total: 0,
  reservations: {},
});

function startDueWindows(meter: Meter, now: number): void {
  const date = new Date(now);
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate()];
  if (now >= meter.minute.endsAt) meter.minute = { endsAt: now + 60_000, tokens: 0, requests: 0 };
  if (now >= meter.day.endsAt) meter.day = { endsAt: Date.UTC(year, month, day + 1), tokens: 0 };
  if (now >= meter.month.endsAt) meter.month = { endsAt: Date.UTC(year, month + 1), tokens: 0 };
}

export function hold(meter: Meter, id: string, tokens: number, now: number): void {
  meter.minute.requests++;
  meter.reservations[id] = { tokens, expiresAt: now + LEASE_MS };
}

export function renew(meter: Meter, id: string, now: number): void {
  const reservation = meter.reservations[id];
  if (reservation) reservation.expiresAt = now + LEASE_MS;
}

/** Puts what a call used in the place of its reservation. A repeat does nothing. */
export function settle(meter: Meter, id: string, tokens: number, now: number): void {
  if (!Object.hasOwn(meter.reservations, id)) return;
  Reflect.deleteProperty(meter.reservations, id);
  startDueWindows(meter, now);
  meter.total += tokens;
  for (const window of [meter.minute, meter.day, meter.month]) window.tokens += tokens;
}

/** Nobody knows what the calls of a replica that died have used, so they are charged all that they reserved. */
export function bringUpTo(meter: Meter, now: number): void {
  for (const [id, { tokens, expiresAt }] of Object.entries(meter.reservations)) {
    if (expiresAt <= now) settle(meter, id, tokens, expiresAt);
  }
  startDueWindows(meter, now);
}

export function readingOf({
  minute,
  day,
  month,
  total,
  reservations,
}: Meter): Pick<KeyLimits, 'used' | 'reservedTokens'> {
  return {
    used: {
      requestsPerMinute: minute.requests,
      tokensPerMinute: minute.tokens,
      tokensPerDay: day.tokens,
      tokensPerMonth: month.tokens,
      tokensTotal: total,
    },
    reservedTokens: Object.values(reservations).reduce((sum, { tokens }) => sum + tokens, 0),
  };
}
