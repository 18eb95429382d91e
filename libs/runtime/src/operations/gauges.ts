import { setTimeout as sleep } from 'node:timers/promises';

/** The other metrics are needed most when something is down, so a scrape waits no longer than this. */
const WAIT_MS = 2000;

/** For a gauge that asks a server. What cannot be read in time is NaN, so that no old value stands for it. */
export const orUnknown = (reading: Promise<number>): Promise<number> =>
  Promise.race([reading.catch(() => NaN), sleep(WAIT_MS, NaN, { ref: false })]);
