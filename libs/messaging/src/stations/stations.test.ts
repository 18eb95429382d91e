import { brokerUrl, describeWithBroker, eventually, startTcpProxy } from '@warren/testing';
import { z } from 'zod';
import { PermanentFailure, replayDeadLetters } from '../index.ts';
import { gate, recorder } from '../test-support/fixtures.ts';
import { range, expectSeen, useQueues } from '../test-support/queues.ts';

describeWithBroker('a station', () => {
  const world = useQueues();
  const append = (bus, station, values) => Promise.all(values.map((value) => bus.send(station, value)));

  /** Leaves a group with its place after all of `values`. */
  async function readAndLeave(bus, station, values) {
    const { seen, handler } = recorder();
    const member = await bus.follow(station, 'a', handler);
    await append(bus, station, values);
    await expectSeen(seen, values);
    await member.stop();
  }

  async function resume(bus, station) {
    const [{ seen, handler }, gaps] = [recorder(), recorder()];
    await bus.follow(station, 'a', handler, { onTrimmed: gaps.handler });
    return { seen, gaps: gaps.seen };
  }

  it('gives every group every message in order, and each resumes where it stopped', async () => {
    const [bus, station] = [world.connect(), world.station(['a', 'b', 'c'])];
    await readAndLeave(bus, station, range(0, 250));
    await append(bus, station, range(250, 300));
    const [b, c] = [recorder(), recorder()];
    const a = await resume(world.connect(), station);
    await bus.follow(station, 'b', b.handler);
    await bus.follow(station, 'c', c.handler, { from: 'next' });
    await bus.send(station, 300);
    await expectSeen(a, { seen: range(250, 301), gaps: [] });
    await expectSeen(b.seen, range(0, 301));
    await expectSeen(c.seen, [300]);
  });

  it('has one active member in a group, and another takes over when it stops or is lost', async () => {
    const proxy = await startTcpProxy(brokerUrl());
    const [bus, station, seen, stuck] = [world.connect(), world.station(['a']), [], gate()];
    const join = (name, connection) =>
      connection.follow(station, 'a', (n) => {
        seen.push(`${name} ${n}`);
        return name === 'second' && n === 2 ? stuck.handler(n) : undefined;
      });
    const first = await join('first', world.connect());
    const second = await join('second', world.connect({ url: proxy.url }));
    await join('third', bus);
    await append(bus, station, [0, 1]);
    await expectSeen(seen, ['first 0', 'first 1']);
    await first.stop();
    await append(bus, station, [2, 3]);
    await expectSeen(stuck.entered, [2]);
    proxy.cut();
    await expectSeen(seen, ['first 0', 'first 1', 'second 2', 'third 2', 'third 3']);
    stuck.open();
    await second.stop();
    expect(seen).toHaveLength(5);
    await proxy.close();
  });

  it('keeps its order through a failing handler, and passes only what can never succeed', async () => {
    const [bus, station, seen, health] = [world.connect(), world.station(['a']), [], recorder()];
    await append(bus, station, [0, 1, 'two', 3, 4]);
    const handler = (n, { attempt }) => {
      seen.push(n);
      if (n === 1 && attempt < 5) throw new Error('Deadlock');
      if (n === 3) throw new PermanentFailure('No such customer');
    };
    await bus.follow({ ...station, payload: z.number() }, 'a', handler, { onHealth: health.handler });
    await expectSeen(seen, [0, 1, 1, 1, 1, 1, 3, 4]);
    expect(health.seen.slice(-2)).toEqual([{ ok: false, problem: 'Held up at offset 1: Deadlock' }, { ok: true }]);
    expect(await world.untilDead(2)).toMatchObject([
      { reason: expect.stringMatching(/^Offset 2: .*expected number/) },
      { reason: 'Offset 3: No such customer', queue: `${station.name}@a` },
    ]);
    expect(await replayDeadLetters(brokerUrl(), world.namespace)).toEqual({ replayed: 0, kept: 2 });
  });

  it('retains an exact number of messages, and tells a group what it missed', async () => {
    const [bus, station] = [
      world.connect(),
      world.station(['a'], { retention: { maxMessages: 10 }, maxMessageBytes: 9 }),
    ];
    await readAndLeave(bus, station, [0, 1]);
    await append(bus, station, range(2, 200));
    const { seen, gaps } = await resume(bus, station);
    await expectSeen(seen, range(190, 200));
    expect(gaps).toHaveLength(1);
    expect(gaps[0].missed).toBeGreaterThanOrEqual(188);
    await expect(bus.send(station, 'too long!')).rejects.toMatchObject({ code: 'TooLarge' });
  });

  it('does not take the offsets that the broker uses itself for messages', async () => {
    const [bus, station] = [
      world.connect(),
      world.station(['a', 'b'], { retention: { maxMessages: 5 }, maxMessageBytes: 20_000 }),
    ];
    const [live, late] = [await resume(bus, station), recorder()];
    // Large enough to fill several segments.
    const values = range(0, 8).map((n) => `${n}`.padEnd(19_000));
    for (const value of values) await bus.send(station, value);
    await bus.follow(station, 'b', late.handler);
    // Counted first, because Jest takes seconds to describe how such long texts differ.
    await eventually(() => expect([live.seen.length, late.seen.length]).toEqual([8, 5]));
    expect(live).toEqual({ seen: values, gaps: [] });
    expect(late.seen).toEqual(values.slice(-5));
  });

  it('retains by age', async () => {
    const [bus, station] = [world.connect(), world.station(['a'], { retention: { maxAgeMs: 60_000 } })];
    await readAndLeave(bus, station, [0]);
    world.raw.sendToQueue(station.name, Buffer.from('1'), { headers: { 'warren-appended-at': Date.now() - 60_001 } });
    await world.raw.waitForConfirms();
    await bus.send(station, 2);
    await expectSeen(await resume(bus, station), { seen: [2], gaps: [{ missed: 1, resumesAt: 2 }] });
  });

  it('retains by size, to within a segment', async () => {
    const [bus, station] = [world.connect(), world.station(['a'], { retention: { maxBytes: 200_000 } })];
    await readAndLeave(bus, station, [0]);
    for (const n of range(1, 61)) await bus.send(station, `${n}`.padEnd(10_000));
    const { seen, gaps } = await resume(bus, station);
    await eventually(() => expect(Number(seen.at(-1))).toBe(60));
    expect(Math.abs(seen.length - 20)).toBeLessThanOrEqual(4);
    expect(gaps).toHaveLength(1);
    expect(gaps[0].missed).toBeGreaterThanOrEqual(60 - seen.length);
  });

  it('is read from its start when it has been deleted and made again', async () => {
    const [bus, station] = [world.connect(), world.station(['a'])];
    await readAndLeave(bus, station, range(0, 5));
    const reading = await resume(bus, station);
    await world.raw.deleteQueue(station.name);
    await bus.send(station, 'new');
    await expectSeen(reading, { seen: ['new'], gaps: [{ missed: undefined, resumesAt: 0 }] });
  });
});
