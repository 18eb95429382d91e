import { brokerUrl, eventually } from '@warren/testing';
import { connect } from 'amqplib';
import { z } from 'zod';
import { defineExchange, defineQueue, defineStation, listDeadLetters } from '../index.ts';
import { placeQueue } from '../stations/place.ts';
import { useRabbit } from './drivers.ts';

/** `useRabbit`, with definitions whose names are the test's own and that are deleted after it. */
export function useQueues() {
  const world = useRabbit([20, 50]);
  const made = { queues: [], exchanges: [] };
  const named = (list, name, settings) => {
    list.push(`${world.namespace}-${name}`);
    return { name: list.at(-1), payload: z.any(), ...settings };
  };
  afterAll(async () => {
    const connection = await connect(brokerUrl(), { noDelay: true });
    const channel = await connection.createChannel();
    for (const name of made.queues) await channel.deleteQueue(name);
    for (const name of made.exchanges) await channel.deleteExchange(name);
    await connection.close();
  });
  return Object.assign(world, {
    queue: (name, settings = {}) => defineQueue(named(made.queues, name, settings)),
    exchange: (name, settings = {}) => defineExchange(named(made.exchanges, name, settings)),
    station(groups, settings = {}) {
      const station = defineStation(named(made.queues, 'log', settings));
      made.queues.push(...groups.map((group) => placeQueue(station.name, group)));
      return station;
    },
    untilDead: (count) =>
      eventually(async () => {
        const letters = await listDeadLetters(brokerUrl(), world.namespace);
        expect(letters).toHaveLength(count);
        return letters;
      }),
  });
}

export const expectSeen = (seen, expected) => eventually(() => expect(seen).toEqual(expected));
export const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
