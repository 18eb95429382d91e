import { median } from '../rounds.ts';
import type { Answer } from './sender.ts';
import { isAccepted, OVERLOAD, type Trial } from './trial.ts';

const MOST_GROWTH = 1.1;
const SLOWEST_BYSTANDER_MS = 3000;

export interface Claim {
  name: string;
  holds: boolean;
  evidence: string;
}

const isRefused = ({ status, hasRetryAfter }: Answer) => (status === 429 || status === 503) && hasRetryAfter;

const tally = (answers: Answer[]) =>
  [...Map.groupBy(answers, ({ status }) => status)]
    .sort(([a], [b]) => a - b)
    .map(([status, { length }]) => `${length} x ${status || 'no answer'}`)
    .join(', ');

function served(name: string, answers: Answer[]): Claim {
  const times = answers.map(({ ms }) => Math.round(ms));
  const slowest = Math.max(...times);
  return {
    name,
    holds: answers.every(({ status }) => status === 200) && slowest <= SLOWEST_BYSTANDER_MS,
    evidence: `${tally(answers)}; median ${median(times)} ms, slowest ${slowest} ms`,
  };
}

/** The first third is left out, since the limits are still filling then. */
function levelMemory(memory: number[]): Claim {
  const third = Math.ceil(memory.length / 3);
  const growth = median(memory.slice(-third)) / median(memory.slice(-2 * third, -third));
  const shown = memory.filter((_, at) => at % Math.ceil(memory.length / 8) === 0).map(Math.round);
  return {
    name: 'Memory stays level',
    holds: growth <= MOST_GROWTH,
    evidence: `${shown.join(' ')} MB; the last third is ${growth.toFixed(2)}x the second`,
  };
}

export function claimsOf(trial: Trial): Claim[] {
  const { sustainable, offered, flood, goodput, stored, lost, unannounced } = trial;
  return [
    {
      name: 'Ten times the load',
      holds: offered >= 0.95 * OVERLOAD * sustainable,
      evidence: `${offered.toFixed(0)}/s offered, ${sustainable.toFixed(0)}/s sustainable, ${goodput.toFixed(0)}/s ended meanwhile`,
    },
    {
      name: 'Refuses with Retry-After',
      holds: flood.some(isRefused) && flood.every((answer) => isAccepted(answer) || isRefused(answer)),
      evidence: tally(flood),
    },
    levelMemory(trial.memory),
    served("Another organisation's runs", trial.quiet),
    served('Readiness answers', trial.health),
    {
      name: 'Accepted equals stored',
      holds: lost === 0 && unannounced === 0,
      evidence: `${flood.filter(isAccepted).length} accepted, ${stored} succeeded, ${lost} missing, ${unannounced} without a 2xx`,
    },
  ];
}
