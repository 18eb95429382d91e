import type { Comparison } from './read-models.ts';
import type { Incident } from './recovery.ts';
import { type Damage, headings, type Verdict } from './verdict.ts';

const RECOVERY_TARGET_MS = 15_000;
const EXAMPLES = 5;

const seconds = (ms: number) => `${(ms / 1000).toFixed(1)} s`;

const printRow = (name: string, ...cells: string[]) =>
  console.log(name.padEnd(44) + cells.map((cell) => cell.padStart(14)).join(''));

export const isSlow = ({ endedAt, closedAt }: Incident) => closedAt - endedAt >= RECOVERY_TARGET_MS;

export const printIncidentHeadings = () => printRow('Fault', 'Under way', 'Lasted', 'Recovered in', 'Under 15 s');

export function printIncident(incident: Incident): void {
  const { name, underWay, struckAt, endedAt, closedAt, hasRecovered } = incident;
  const recovery = `${hasRecovered ? '' : 'over '}${seconds(closedAt - endedAt)}`;
  printRow(name, String(underWay), seconds(endedAt - struckAt), recovery, isSlow(incident) ? 'missed' : 'met');
}

function printCount(heading: string, cases: string[]): void {
  console.log(`${String(cases.length).padStart(6)} ${heading}`);
  for (const each of cases.slice(0, EXAMPLES)) console.log(`         ${each}`);
}

export function printFindings({ damage, fairRepeats }: Verdict, { replayed, differences }: Comparison): void {
  for (const [kind, heading] of Object.entries(headings)) printCount(heading, damage[kind as Damage]);
  printCount('read models that differ from the rebuilt ones', differences);
  console.log(`Calls in flight at a fault that came again, under the same key: ${fairRepeats}.`);
  console.log(`Streams replayed: ${replayed.map(({ service, count }) => `${service} ${count}`).join(', ')}.`);
}
