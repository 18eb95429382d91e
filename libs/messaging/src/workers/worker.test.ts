import { setImmediate as tick } from 'node:timers/promises';
import { describeWithBroker, eventually } from '@warren/testing';
import { z } from 'zod';
import { defineJob, defineWorker, WorkerManager } from '../index.ts';
import { useInProcess, useRabbit } from '../test-support/drivers.ts';
import { gate, recordingLogger } from '../test-support/fixtures.ts';
import { anything, email, emailDefinition, increment, read, untilAborted } from '../test-support/jobs.ts';

function onBus(world) {
  return () => {
    const [client, server] = [world.connect(), world.connect()];
    return {
      logger: world.logger,
      serve: (worker) => server.serve(worker),
      call: (...call) => client.call(...call),
      fire: (...call) => client.dispatch(...call),
      stop: () => server.close(),
    };
  };
}

describe('under a manager', () => {
  runsWorkers(() => {
    const logger = recordingLogger();
    const manager = new WorkerManager({ logger });
    return {
      logger,
      serve: (worker) => manager.add(worker),
      call: (...call) => manager.send(...call),
      fire: (...call) => manager.fireSend(...call),
      stop: () => manager.stop(),
    };
  });
});
describe('in process', () => {
  runsWorkers(onBus(useInProcess()));
});
describeWithBroker('on RabbitMQ', () => {
  runsWorkers(onBus(useRabbit()));
});

function runsWorkers(open) {
  let host;
  beforeEach(() => {
    host = open();
  });
  const worker = (options = {}) => defineWorker({ name: 'worker', ...options });
  const logged = () => host.logger.lines.map(({ message }) => message);

  it('serves versions side by side', async () => {
    const newer = defineJob({ ...emailDefinition, name: 'email-emailjob-v2.0.0' });
    await host.serve(
      worker()
        .handle(email, ({ to }) => ({ id: `1 ${to}` }))
        .handle(newer, ({ to }) => ({ id: `2 ${to}` })),
    );
    expect(await host.call(email, { to: 'ada' })).toEqual({ id: '1 ada' });
    expect(await host.call(newer, { to: 'ada' })).toEqual({ id: '2 ada' });
  });

  it('hands the caller a typed error whose details have passed their schema', async () => {
    await host.serve(
      worker().handle(email, ({ to }) => Promise.reject(email.error('Bounced', { retryAt: to }, 'Full'))),
    );
    const error = await host.call(email, { to: '2030-01-02' }).catch((error) => error);
    expect(email.isError(error, 'Bounced')).toBe(true);
    expect(error).toMatchObject({ message: 'Full', details: { retryAt: new Date('2030-01-02') } });
    await expect(host.call(email, { to: 'never' })).rejects.toMatchObject({ code: 'InvalidReply' });
  });

  it('shares state between the jobs of a worker, those without a caller too', async () => {
    const counter = worker({ start: async () => ({ count: 0 }) })
      .handle(increment, (by, { state }) => void (state.count += by))
      .handle(read, (_, { state }) => state.count);
    await host.serve(counter);
    await host.fire(increment, 2);
    expect(await host.call(increment, 3)).toBeUndefined();
    expect(await host.call(read, null)).toBe(5);
  });

  it('holds all the jobs of a worker to one limit', async () => {
    let [running, most] = [0, 0];
    const full = Promise.withResolvers();
    async function work() {
      most = Math.max(most, ++running);
      if (running === 3) setTimeout(full.resolve, 50);
      await full.promise;
      return running--;
    }
    await host.serve(worker({ concurrency: 3 }).handle(anything, work).handle(read, work));
    await Promise.all(Array.from({ length: 20 }, (_, index) => host.call(index % 2 ? anything : read, null)));
    expect(most).toBe(3);
  });

  it('answers, and goes on, whatever a handler throws or returns', async () => {
    const circle = {};
    circle.self = circle;
    const outcomes = [() => Promise.reject(null), () => JSON.parse('{'), () => circle, () => 1n, () => 'fine'];
    await host.serve(worker().handle(anything, (index) => outcomes[index]()));
    for (const index of [0, 1, 2, 3])
      await expect(host.call(anything, index)).rejects.toMatchObject({ code: 'Internal' });
    await host.fire(anything, 1);
    expect(await host.call(anything, 4)).toBe('fine');
  });

  it('tells a handler its deadline, aborts it then, and never starts what expired behind it', async () => {
    const started = [];
    let context, reason;
    const { handler: hold, open: release } = gate();
    await host.serve(
      worker()
        .handle(anything, async (request, own) => {
          started.push(request);
          if (request !== 'slow') return;
          context = own;
          reason = await untilAborted(own.signal);
          await hold();
        })
        .handle(increment, (by) => void started.push(by)),
    );
    const before = Date.now();
    const slow = host.call(anything, 'slow', { timeoutMs: 500 }).catch(({ code }) => code);
    await eventually(() => expect(started).toEqual(['slow']));
    expect(context.deadline - before).toBeGreaterThan(490);
    expect(context.deadline - Date.now()).toBeLessThanOrEqual(500);
    await expect(host.call(increment, 1, { timeoutMs: 20 })).rejects.toMatchObject({ code: 'Timeout' });
    expect(await slow).toBe('Timeout');
    await eventually(() => expect(reason).toMatchObject({ code: 'Timeout' }));
    release();
    await host.call(increment, 2);
    expect(started).toEqual(['slow', 2]);
  });

  it('drops and logs what is not authorised, before it says what is wrong with it', async () => {
    const seen = [];
    const authorize = async ({ name, input }, { state, requestHeaders }) => {
      seen.push([name, input.kind]);
      return requestHeaders.token === state.token;
    };
    const running = await host.serve(
      worker({ start: () => ({ token: 'open', count: 0 }), authorize }).handle(
        increment,
        (by, { state }) => void (state.count += by),
      ),
    );
    const refused = [1, 'not a number'].map((by) =>
      host.call(increment, by, { timeoutMs: 500 }).catch(({ code }) => code),
    );
    await host.call(increment, 10, { headers: { token: 'open' } });
    expect(await Promise.all(refused)).toEqual(['Timeout', 'Timeout']);
    expect(running.state.count).toBe(10);
    expect(seen).toEqual(['parsed', 'unparsed', 'parsed'].map((kind) => ['counter.increment.v1', kind]));
    expect(logged()).toEqual(Array(2).fill('Dropped a job that is not authorised'));
  });

  it('runs no handler when the check itself fails', async () => {
    const { entered, handler } = gate();
    await host.serve(worker({ authorize: () => Promise.reject(new Error('No database')) }).handle(anything, handler));
    await expect(host.call(anything, 1)).rejects.toMatchObject({ code: 'Internal' });
    expect(entered).toEqual([]);
  });

  it('gives a raw handler both kinds of input', async () => {
    const job = defineJob({ name: 'raw.v1', request: z.number(), reply: z.string() });
    const describe = (input) =>
      input.kind === 'parsed' ? `= ${input.value}` : `${input.bytes} ${input.faults.length}`;
    await host.serve(worker().handleRaw(job, describe));
    expect([await host.call(job, 7), await host.call(job, 'seven')]).toEqual(['= 7', '"seven" 1']);
  });

  it('passes on the idempotency key', async () => {
    await host.serve(worker().handle(anything, (_, { idempotencyKey }) => idempotencyKey));
    expect(await host.call(anything, null, { idempotencyKey: 'once' })).toBe('once');
  });

  it('finishes the work under way before the stop hook, without aborting it', async () => {
    const steps = [];
    const { entered, handler, open: release } = gate();
    const slow = async (request, { signal }) => {
      await handler(request);
      return steps.push(signal.aborted ? 'aborted' : 'finished');
    };
    await host.serve(worker({ start: () => steps, stop: (state) => state.push('stopped') }).handle(anything, slow));
    const reply = host.call(anything, 1);
    await eventually(() => expect(entered).toEqual([1]));
    const stopping = host.stop();
    await tick();
    release();
    await stopping;
    expect([await reply, steps]).toEqual([1, ['finished', 'stopped']]);
    await expect(host.call(anything, 2)).rejects.toMatchObject({ code: 'Unavailable' });
    await expect(host.fire(anything, 2)).rejects.toMatchObject({ code: 'Unavailable' });
    await expect(host.serve(worker().handle(anything, slow))).rejects.toMatchObject({ code: 'Unavailable' });
  });

  it('stops one worker alone, and runs its hook once', async () => {
    let stops = 0;
    const first = await host.serve(worker({ stop: () => stops++ }).handle(read, () => 1));
    await host.serve(worker().handle(read, () => 2));
    await first.stop();
    expect([await host.call(read, null), await host.call(read, null)]).toEqual([2, 2]);
    await host.stop();
    expect(stops).toBe(1);
  });

  it('serves nothing for a worker that fails to start, and outlives one that fails to stop', async () => {
    const fail = () => Promise.reject(new Error('No database'));
    await expect(host.serve(worker({ start: fail }).handle(read, () => 1))).rejects.toThrow('No database');
    await expect(host.serve(worker())).rejects.toThrow('worker has no jobs');
    await expect(host.call(read, null)).rejects.toMatchObject({ code: 'Unavailable' });
    await host.serve(worker({ stop: fail }).handle(read, () => 1));
    await host.stop();
    expect(logged()).toEqual(['A worker failed to stop']);
  });
}
