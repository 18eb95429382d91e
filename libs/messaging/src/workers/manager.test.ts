import { setImmediate as tick } from 'node:timers/promises';
import { defineWorker, WorkerManager } from '../index.ts';
import { gate, recordingLogger } from '../test-support/fixtures.ts';
import { anything, email, increment, read } from '../test-support/jobs.ts';

const counter = defineWorker({ name: 'counter', start: () => ({ count: 0 }) })
  .handle(increment, (by, { state }) => void (state.count += by))
  .handle(read, (_, { state }) => state.count);

let manager, logger;
beforeEach(() => {
  logger = recordingLogger();
  manager = new WorkerManager({ logger });
});

it('gives each instance of one worker its own state and address', async () => {
  const [first, second] = [await manager.add(counter), await manager.add(counter)];
  await first.fireSend(increment, 1);
  await second.fireSend(increment, 10);
  expect([await first.send(read, null), await second.send(read, null)]).toEqual([1, 10]);
  await first.stop();
  await expect(first.send(read, null)).rejects.toMatchObject({ code: 'Unavailable' });
});

it('spreads jobs over the least busy instances', async () => {
  const { handler, open } = gate();
  const worker = defineWorker({ name: 'slow', start: () => [] }).handle(anything, (job, { state }) =>
    handler(state.push(job)),
  );
  const instances = [await manager.add(worker), await manager.add(worker)];
  for (const job of [1, 2, 3, 4]) await manager.fireSend(anything, job);
  open();
  await manager.stop();
  expect(instances.map(({ state }) => state.join())).toEqual(['1,3', '2,4']);
});

it('makes senders wait at a full mailbox, refuses those that cannot, and keeps the order through a stop', async () => {
  const { entered, handler, open } = gate();
  await manager.add(defineWorker({ name: 'slow' }).handle(anything, handler), { mailbox: 2 });
  for (const job of [1, 2, 3]) await manager.fireSend(anything, job);

  let isAccepted = false;
  const waiting = manager.fireSend(anything, 4).then(() => (isAccepted = true));
  await expect(manager.fireSend(anything, 'late', { timeoutMs: 1 })).rejects.toMatchObject({ code: 'MailboxFull' });
  await expect(manager.send(anything, 'late', { timeoutMs: 1 })).rejects.toMatchObject({ code: 'MailboxFull' });
  expect(isAccepted).toBe(false);

  const stopping = manager.stop();
  await tick();
  open();
  await stopping;
  expect(entered).toEqual([1, 2, 3, 4]);
  expect(await waiting).toBe(true);
});

it('logs the failures that no sender hears', async () => {
  await manager.add(
    defineWorker({ name: 'mailer' }).handle(email, () => Promise.reject(email.error('Blocked', undefined))),
  );
  await manager.fireSend(email, { to: 'ada' });
  await manager.fireSend(email, {});
  await manager.stop();
  expect(logger.lines).toMatchObject([{ code: 'Blocked' }, { message: 'Dropped an invalid request' }]);
});

it.each([0, 1.5, NaN])('refuses a mailbox of %d', async (mailbox) => {
  await expect(manager.add(counter, { mailbox })).rejects.toThrow(RangeError);
});

it('never starts a job that expired while another kept the event loop busy', async () => {
  const ran = [];
  await manager.add(
    defineWorker({ name: 'busy' }).handle(increment, (by) => {
      ran.push(by);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }),
  );
  const [, late] = await Promise.allSettled([manager.send(increment, 1), manager.send(increment, 2, { timeoutMs: 5 })]);
  await manager.stop();
  expect([ran, late]).toMatchObject([[1], { reason: { code: 'Timeout' } }]);
});
