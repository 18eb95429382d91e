import { eventually } from '@warren/testing';
import { describeWithOwnRabbitmq, startOwnRabbitmq } from '@warren/testing/peers/rabbitmq';
import { z } from 'zod';
import {
  listDeadLetters,
  namespaceQueues,
  queueDepths,
  connectAmqp,
  defineJob,
  defineQueue,
  defineStation,
  jobQueue,
} from '../index.ts';
import { recorder, recordingLogger } from '../test-support/fixtures.ts';
import { range, expectSeen } from '../test-support/queues.ts';

const payload = z.number();
const work = defineQueue({ name: 'work', payload });
const urgent = defineQueue({ name: 'urgent', payload, maxPriority: 5 });
const later = defineQueue({ name: 'later', payload });
const log = defineStation({ name: 'log', payload });
const job = defineJob({ name: 'resize-v1', request: payload, durable: true });

describeWithOwnRabbitmq('a broker that is killed and started again', () => {
  let broker, bus;
  beforeAll(async () => {
    broker = await startOwnRabbitmq();
    bus = connectAmqp(broker.url, { logger: recordingLogger() });
  }, 120_000);
  afterAll(async () => {
    await bus?.close();
    await broker?.stop();
  });

  it("keeps jobs, queued and delayed messages, a station and its group's place", async () => {
    const [reader, gaps] = [recorder(), recorder()];
    const follow = () => bus.follow(log, 'audit', reader.handler, { onTrimmed: gaps.handler });
    const member = await follow();
    await bus.send(log, -1);
    await expectSeen(reader.seen, [-1]);
    await member.stop();
    // RabbitMQ 3.10 may not recover a queue that it made just before the kill, so all are made a whole delay earlier.
    await bus.declare(work, urgent, jobQueue(job.routingKey));
    const delayed = recorder();
    const waiting = await bus.consume(later, delayed.handler);
    await bus.send(later, 0, { delayMs: 3300 });
    await expectSeen(delayed.seen, [0]);
    await waiting.stop();
    const numbers = range(0, 20);
    await Promise.all(
      numbers.flatMap((n) => [bus.dispatch(job, n), ...[work, urgent, log].map((to) => bus.send(to, n))]),
    );
    await bus.send(later, 1, { delayMs: 3300 });

    await broker.restart();

    const [jobs, queued, prioritised] = [recorder(), recorder(), recorder()];
    await bus.handle(job, jobs.handler);
    await bus.consume(work, queued.handler);
    await bus.consume(urgent, prioritised.handler);
    await bus.consume(later, delayed.handler);
    await follow();
    const sorted = ({ seen }) => seen.toSorted((a, b) => a - b);
    await eventually(() => expect([jobs, queued, prioritised].map(sorted)).toEqual([numbers, numbers, numbers]));
    await expectSeen([reader.seen, gaps.seen], [[-1, ...numbers], []]);
    await expectSeen(delayed.seen, [0, 1]);
  }, 150_000);
});
