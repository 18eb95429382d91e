import { counted } from '../terminal/text.ts';
import { fault, type Finding, ok } from './finding.ts';

// Each figure comes from the server that holds it if that can be asked, and else from the instance's metrics.

const LONGEST_OUTBOX_SECONDS = 60;
const LATEST_SLOT_SECONDS = 120;

export function judgeOutbox(oldestSeconds: number): Finding {
  if (oldestSeconds <= LONGEST_OUTBOX_SECONDS) return ok('outbox', 'No message is held up.');
  return fault(
    'outbox',
    `A stored message has waited ${Math.round(oldestSeconds)} s to be delivered.`,
    'That needs its service, RabbitMQ and an executor. Check each, and the log.',
  );
}

export function judgeDeadLetters(count: number): Finding {
  if (count === 0) return ok('dead letters', 'There are none.');
  return fault(
    'dead letters',
    `${counted(count, 'message')} could not be handled.`,
    'The log says why. With RabbitMQ, `warren queues dead show` lists them, to replay or purge.',
  );
}

export function judgeLateness(seconds: number): Finding {
  if (seconds <= LATEST_SLOT_SECONDS) return ok('schedules', 'No slot is overdue.');
  return fault('schedules', `A slot is ${Math.round(seconds)} s overdue.`, "Read the scheduler's log.");
}
