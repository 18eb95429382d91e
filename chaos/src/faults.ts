import { setTimeout as sleep } from 'node:timers/promises';
import { type ServiceName, serviceNames, triggerFired } from '@warren/contracts';
import { eventually } from '@warren/testing';
import { REPLICAS, type Rig, whileCut } from './rig.ts';

export interface Fault {
  name: string;
  /** Left out of the short form, which has another of its kind. */
  isExtra?: boolean;
  /** Resolves when the cause is gone. What is left to do then is Warren's. */
  strike(rig: Rig): Promise<unknown>;
  /** What an operator's supervisor would do next. It counts towards the recovery. */
  after?(rig: Rig): Promise<unknown>;
}

/** The lease lasts 6 seconds. The rest lets the other executor take the runs over and finish steps. */
const PAUSE_MS = 9000;

const victimOf = ({ dice }: Rig, name: string) => dice.between(`victim of ${name}`, 0, REPLICAS - 1);

const killOne = (service: ServiceName): Fault => ({
  name: `kill -9 one ${service}`,
  strike: (rig) => rig.stack.kill(service, victimOf(rig, service)),
  after: (rig) => rig.stack.restart(service, victimOf(rig, service)),
});

const killBoth = (service: ServiceName): Fault => ({
  name: `kill -9 every ${service}`,
  isExtra: true,
  strike: ({ stack }) => stack.kill(service),
  after: ({ stack }) => stack.restart(service),
});

const cut = (peer: keyof Rig['lines']): Fault => ({
  name: `cut the connections to ${peer}`,
  strike: ({ lines, dice }) => whileCut(lines[peer], () => sleep(dice.between(`cut of ${peer}`, 500, 2000))),
});

const pauseExecutor: Fault = {
  name: 'pause an executor past its lease',
  async strike(rig) {
    const resume = rig.stack.pause('executor', victimOf(rig, 'pause'));
    await sleep(PAUSE_MS);
    resume();
  },
};

/** The messages that the frozen executors hold have been confirmed to ingress, and go with the queue. */
const loseQueue: Fault = {
  name: 'kill -9 every executor, and lose its queue',
  async strike({ stack, broker }) {
    const queue = `${stack.env.WARREN_BUS_NAMESPACE}.events.executor.${triggerFired.routingKey}`;
    using frozen = new DisposableStack();
    for (let replica = 0; replica < REPLICAS; replica++) frozen.defer(stack.pause('executor', replica));
    await sleep(500);
    await eventually(() => broker.api('DELETE', `/queues/%2F/${queue}`));
    await stack.kill('executor');
  },
  after: ({ stack }) => stack.restart('executor'),
};

export const faults: Fault[] = [
  ...serviceNames.map(killOne),
  killBoth('trigger-ingress'),
  { name: 'kill -9 RabbitMQ', strike: ({ broker }) => broker.restart() },
  { name: 'restart RabbitMQ', isExtra: true, strike: ({ broker }) => broker.restart({ cleanly: true }) },
  { name: 'kill -9 PostgreSQL', strike: ({ database }) => database.restart({ cleanly: false }) },
  { name: 'restart PostgreSQL', isExtra: true, strike: ({ database }) => database.restart({ cleanly: true }) },
  pauseExecutor,
  cut('PostgreSQL'),
  cut('RabbitMQ'),
  cut('the sink'),
  loseQueue,
];
