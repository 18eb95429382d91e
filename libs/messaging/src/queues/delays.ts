import type { Channel } from 'amqplib';
import type { Route } from '../amqp/publisher.ts';
import { LOSSLESS_DEAD_LETTERING, QUORUM, type Topology } from '../amqp/topology.ts';

/*
 * A queue expires messages only at its head, so one queue cannot hold different delays. Here a delay is written in
 * binary, and each digit has a step: an exchange, and a queue in which every message waits the same time. The exchange
 * puts a message in its queue if the message has that step's header, and else passes it to the next shorter step.
 */
const TICK_MS = 100;
const STEPS_MS = Array.from({ length: 29 }, (_, digit) => TICK_MS * 2 ** digit);

const stepName = ({ namespace }: Topology, ms: number) => `${namespace}.delay.${ms}ms`;
const stepHeader = (ms: number) => ({ [`warren-delay-${ms}`]: 'wait' });
const dueExchange = ({ namespace }: Topology) => `${namespace}.delay.due`;
const sinkQueue = ({ namespace }: Topology) => `${namespace}.delay.sink`;
const after = (topology: Topology, ms: number) => (ms > TICK_MS ? stepName(topology, ms / 2) : dueExchange(topology));

export const delayQueues = (topology: Topology) => [
  ...STEPS_MS.map((ms) => stepName(topology, ms)),
  sinkQueue(topology),
];
export const delayExchanges = (topology: Topology) => [
  ...STEPS_MS.map((ms) => stepName(topology, ms)),
  dueExchange(topology),
];

/** The waits that add up to `delayMs`, rounded up to a tick. Shortest first. */
export function stepsOf(delayMs: number): number[] {
  const ticks = Math.ceil(delayMs / TICK_MS);
  return STEPS_MS.filter((_, digit) => (ticks >> digit) & 1);
}

/** The way to where `route` leads that takes `delayMs`, and the headers that steer a message along it. */
export function delayed(topology: Topology, route: Route, delayMs: number): { route: Route; headers: object } {
  const waits = stepsOf(delayMs);
  const longest = Math.max(...waits);
  const { exchange, routingKey } = route;
  const address = exchange ? { 'warren-due-exchange': exchange } : { 'warren-due-queue': routingKey };
  const due = dueExchange(topology);

  const declareDue = async (channel: Channel) => {
    await topology.declareDeadQueue(channel);
    // A message whose queue was deleted while it waited becomes a dead letter.
    await channel.assertExchange(due, 'headers', { alternateExchange: topology.exchanges.dead });
  };
  const declareStep = (ms: number) => (channel: Channel) =>
    channel.assertExchange(stepName(topology, ms), 'headers', { alternateExchange: after(topology, ms) });
  const declareWait = (ms: number) => async (channel: Channel) => {
    const name = stepName(topology, ms);
    const settings = { messageTtl: ms, deadLetterExchange: after(topology, ms) };
    await channel.assertQueue(name, { ...settings, arguments: { ...QUORUM, ...LOSSLESS_DEAD_LETTERING } });
    await channel.bindQueue(name, name, '', stepHeader(ms));
  };
  const bindTarget = async (channel: Channel) => {
    if (!exchange) return channel.bindQueue(routingKey, due, '', address);
    await channel.bindExchange(exchange, due, '', address);
    // A step keeps what no queue takes, and a few such messages would stop it. This queue takes all, and keeps none.
    await channel.assertQueue(sinkQueue(topology), { maxLength: 0, arguments: { 'x-queue-type': 'classic' } });
    return channel.bindQueue(sinkQueue(topology), due, '', address);
  };

  const needs = [
    ...route.needs,
    { id: 'due', declare: declareDue },
    ...STEPS_MS.filter((ms) => ms <= longest).map((ms) => ({ id: `step ${ms}`, declare: declareStep(ms) })),
    ...waits.map((ms) => ({ id: `wait ${ms}`, declare: declareWait(ms) })),
    // The binding goes when its target is deleted, and no return would tell of that.
    { id: `due ${JSON.stringify(address)}`, declare: bindTarget, trustedForMs: 1000 },
  ];
  return {
    route: { ...route, exchange: stepName(topology, longest), needs },
    headers: Object.assign({ ...address }, ...waits.map(stepHeader)) as object,
  };
}
