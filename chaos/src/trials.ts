import { setTimeout as sleep } from 'node:timers/promises';
import type { Fault } from './faults.ts';
import type { Entry } from './ledger.ts';
import { compareWithRebuilt } from './read-models.ts';
import { type Incident, suffer } from './recovery.ts';
import { printFindings, printIncident, printIncidentHeadings } from './report.ts';
import type { Rig } from './rig.ts';
import { settle } from './settle.ts';
import { judge } from './verdict.ts';

export interface Load {
  deliveries: number;
  perSecond: number;
}

/** Gives each fault an equal share of the deliveries, and strikes while they arrive. */
export async function runFaults(rig: Rig, faults: Fault[], { deliveries, perSecond }: Load): Promise<Incident[]> {
  const { dice, ledger, senders, signal } = rig;
  const incidents: Incident[] = [];
  printIncidentHeadings();
  for (const [at, fault] of dice.shuffled(faults).entries()) {
    const share = Math.round((deliveries * (at + 1)) / faults.length) - ledger.entries.length;
    const wave = Array.from({ length: share - 1 }, () => ledger.open());
    const probe = ledger.open();
    const strikeAfterMs = (dice.between(`moment of ${fault.name}`, 30, 60) / 100) * ((share * 1000) / perSecond);
    const sending = senders.sendAll(wave, perSecond);
    // It fails only on an interruption, which must not cut a fault short and leave a server half restarted.
    sending.catch(() => undefined);
    await sleep(strikeAfterMs, undefined, { signal });
    const incident = await suffer(rig, fault, probe);
    printIncident(incident);
    incidents.push(incident);
    await sending;
  }
  return incidents;
}

/** Lets the runs of `entries` end, and prints and returns what went wrong. */
export async function takeStock(rig: Rig, entries: Entry[], incidents: Incident[], patienceMs: number) {
  const verdict = judge(entries, await settle(rig, entries, patienceMs), incidents);
  const comparison = await compareWithRebuilt(rig);
  printFindings(verdict, comparison);
  return { ...verdict.damage, differences: comparison.differences };
}
