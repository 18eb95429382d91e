import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { describeWithBroker, eventually } from '@warren/testing';
import { BusError } from './index.ts';
import { untilReady, useInProcess, useRabbit } from './test-support/drivers.ts';
import { add, changed, echo, failure, gate, ordered, recorder, unlock, viewed } from './test-support/fixtures.ts';

const MIB = 1024 * 1024;

describe('in process', () => {
  keepsTheContract(useInProcess());
});
describeWithBroker('on RabbitMQ', () => {
  keepsTheContract(useRabbit());
});

function keepsTheContract(world) {
  let client, server;
  beforeEach(() => {
    client = world.connect();
    server = world.connect();
  });

  describe('a call', () => {
    it('hands the parsed request and its id to the handler, and returns the reply', async () => {
      await server.handle(echo, (request, context) => ({ request, context }));
      await server.handle(add, ({ a, b }) => a + b);
      expect(await client.call(add, { a: 2 })).toBe(2);
      expect(await client.call(echo, 'x', { requestId: 'r1' })).toEqual({ request: 'x', context: { requestId: 'r1' } });
      expect(await client.call(echo, undefined)).toEqual({ request: null, context: {} });
    });

    it('matches concurrent replies to their requests', async () => {
      await server.handle(add, ({ a, b }) => sleep(a % 7, a + b));
      const numbers = Array.from({ length: 300 }, (_, index) => index);
      const sums = await Promise.all(numbers.map((a) => client.call(add, { a, b: 1 })));
      expect(sums).toEqual(numbers.map((a) => a + 1));
    });

    it('keeps NUL, lone surrogates and whatever the codec keeps', async () => {
      const codec = {
        parse: (text) => JSON.parse(text, (_, value, { source }) => (value > 2 ** 53 ? BigInt(source) : value)),
        stringify: (value) => JSON.stringify(value, (_, v) => (typeof v === 'bigint' ? JSON.rawJSON(`${v}`) : v)),
      };
      await world.connect({ codec }).handle(echo, (request) => request);
      const value = { text: 'x\0y\ud83d€', id: 9007199254740999n };
      expect(await world.connect({ codec }).call(echo, value)).toEqual(value);
    });

    it('fails with an error that the contract lists', async () => {
      await server.handle(add, () => Promise.reject(failure('Overflow', 'Too big.', { limit: 9 })));
      const error = await client.call(add, { a: 10 }).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(BusError);
      expect(error).toMatchObject({ code: 'Overflow', message: 'Too big.', details: { limit: 9 } });
    });

    it('logs any other error, and hides it from the caller', async () => {
      await server.handle(add, () => Promise.reject(failure('42P01', 'no table "sums"')));
      const hidden = { code: 'Internal', message: 'maths.add.v1 failed unexpectedly.' };
      await expect(client.call(add, { a: 1 })).rejects.toMatchObject(hidden);
      expect(world.logger.lines).toMatchObject([{ err: { message: 'no table "sums"' } }]);
    });

    it('names the faulty field of a request or a reply', async () => {
      await server.handle(add, () => 'three');
      const invalid = { code: 'InvalidInput', details: [{ field: 'a' }] };
      await expect(client.call(add, { a: 'one' })).rejects.toMatchObject(invalid);
      await expect(client.call(add, { a: 1 })).rejects.toMatchObject({ code: 'InvalidReply' });
    });

    it('fails at once when nobody serves it', async () => {
      const unserved = { code: 'Unavailable', message: 'Nobody serves maths.add.v1.' };
      await expect(client.call(add, { a: 1 })).rejects.toMatchObject(unserved);
    });

    it.each([echo, unlock])('times out, and is not handled once it has expired ($routingKey)', async (contract) => {
      const busy = gate('done');
      await server.handle(contract, busy.handler, { concurrency: 1 });
      const first = client.call(contract, { password: 'first' });
      const late = client.call(contract, { password: 'late' }, { timeoutMs: 50 });
      await expect(late).rejects.toMatchObject({ code: 'Timeout' });
      await eventually(() => expect(busy.entered).toHaveLength(1));
      await sleep(300);
      busy.open();
      await Promise.all([first, client.call(contract, { password: 'last' })]);
      expect(busy.entered).toEqual([{ password: 'first' }, { password: 'last' }]);
    });

    it.each([echo, unlock])('is shared between replicas, each within its limit ($routingKey)', async (contract) => {
      const replicas = [gate('a'), gate('b')];
      for (const { handler } of replicas) await world.connect().handle(contract, handler, { concurrency: 2 });
      const calls = Array.from({ length: 8 }, () => client.call(contract, { password: '' }));
      await eventually(() => expect(replicas.flatMap(({ entered }) => entered).length).toBeGreaterThan(3));
      await sleep(50);
      const loads = replicas.map(({ entered }) => entered.length);
      for (const { open } of replicas) open();
      expect(await Promise.all(calls)).toHaveLength(8);
      expect(loads).toEqual([2, 2]);
    });

    it('keeps a confidential request out of logs and errors', async () => {
      await server.handle(unlock, ({ password }) => Promise.reject(failure('22P02', `bad "${password}"`, password)));
      const failed = await client.call(unlock, { password: 'hunter2' }).catch((error) => error);
      const refused = await client.call(unlock, { password: ['hunter2'] }).catch((error) => error);
      expect([failed.code, refused.code]).toEqual(['Internal', 'InvalidInput']);
      expect(world.logger.lines).toMatchObject([{ err: { code: '22P02' } }]);
      expect(inspect([failed, refused, world.logger.lines], { depth: null })).not.toContain('hunter2');
    });

    it('carries a reply of any size, but refuses a request over 15 MiB', async () => {
      // Three bytes a character, so that a split falls inside one.
      const large = '€'.repeat(11 * MIB);
      await server.handle(echo, () => large);
      expect((await client.call(echo, null, { timeoutMs: 25_000 })) === large).toBe(true);
      await expect(client.call(echo, '€'.repeat(5 * MIB))).rejects.toMatchObject({ code: 'TooLarge' });
    });
  });

  describe('an event', () => {
    it('reaches each group once, however many replicas it has', async () => {
      const [billing, shipping] = [recorder(), recorder()];
      await server.subscribe(ordered, 'billing', billing.handler);
      await world.connect().subscribe(ordered, 'billing', billing.handler);
      await server.subscribe(ordered, 'shipping', shipping.handler);
      const ids = Array.from({ length: 20 }, (_, id) => id);
      await Promise.all(ids.map((id) => client.publish(ordered, { id })));
      for (const { seen } of [billing, shipping]) {
        await eventually(() => expect(seen.map(({ id }) => id).sort((a, b) => a - b)).toEqual(ids));
      }
    });

    it('needs no subscriber when it names no group', async () => {
      await expect(client.publish(viewed, {})).resolves.toBeUndefined();
    });

    it('is retried with its request id, for the failing group alone', async () => {
      const attempts = [];
      const shipping = recorder();
      await server.subscribe(ordered, 'shipping', shipping.handler);
      await server.subscribe(ordered, 'billing', (_, { requestId }) => {
        if (attempts.push(requestId) < 3) throw new Error('Deadlock');
      });
      await client.publishEncoded(ordered, '{"id":1}', { requestId: 'r1' });
      await eventually(() => expect(attempts).toEqual(['r1', 'r1', 'r1']));
      expect(shipping.seen).toEqual([{ id: 1 }]);
    });

    it.each([
      ['{"id":', 'Not JSON'],
      ['', 'Not JSON'],
      ['{"id":"one"}', expect.stringMatching(/^id: /)],
    ])('is dead-lettered when its body is %j, and the next is handled', async (body, reason) => {
      const { seen, handler } = recorder();
      await server.subscribe(ordered, 'billing', handler, { concurrency: 1 });
      await client.publishEncoded(ordered, body);
      await client.publish(ordered, { id: 2 });
      await eventually(() => expect(seen).toEqual([{ id: 2 }]));
      expect(await world.deadLetters()).toMatchObject([{ body, reason }]);
    });

    it('is refused when it is over 15 MiB, or is no JSON value', async () => {
      const body = JSON.stringify('x'.repeat(15 * MIB));
      await expect(client.publishEncoded(viewed, body)).rejects.toMatchObject({ code: 'TooLarge' });
      await expect(client.publish(viewed, 1n)).rejects.toMatchObject({ code: 'InvalidInput' });
    });
  });

  describe('a notice', () => {
    it('reaches every listener, or only the one that it is addressed to', async () => {
      const [here, there] = [recorder(), recorder()];
      await client.listen(changed, here.handler);
      await server.listen(changed, there.handler);
      client.notify(changed, { id: 1 }, { to: server.address });
      client.notify(changed, { id: 2 }, { to: 'someone-who-left' });
      client.notify(changed, { id: 3 });
      await eventually(() => expect([here.seen, there.seen]).toEqual([[{ id: 3 }], [{ id: 1 }, { id: 3 }]]));
    });

    it('outlives an invalid payload, a failing handler and a slow one', async () => {
      const seen = [];
      await server.listen(changed, ({ id }) => {
        seen.push(id);
        return id === 1 ? Promise.reject(new Error('Oops')) : new Promise(() => undefined);
      });
      for (const id of [0n, 'zero', 1, 2, 3]) client.notify(changed, { id });
      await eventually(() => expect(seen).toEqual([1, 2, 3]));
      const messages = world.logger.lines.map(({ message }) => message);
      expect(messages).toEqual(['Dropped a notice', 'Dropped an invalid notice', 'A notice handler failed']);
    });

    it('still goes out when its sender closes straight afterwards', async () => {
      const { seen, handler } = recorder();
      await server.listen(changed, handler);
      client.notify(changed, { id: 1 });
      await client.close();
      await eventually(() => expect(seen).toEqual([{ id: 1 }]));
    });
  });

  describe('shutting down', () => {
    it('waits for the handlers under way, and leaves new work to other replicas', async () => {
      const [request, event] = [gate(1), gate()];
      await server.handle(add, request.handler);
      await server.subscribe(ordered, 'billing', event.handler);
      await untilReady(server);
      const [call, publication] = [client.call(add, { a: 1 }), client.publish(ordered, { id: 1 })];
      await eventually(() => expect([...request.entered, ...event.entered]).toHaveLength(2));

      const [other, taken] = [world.connect(), recorder()];
      await other.handle(add, () => 2);
      await other.subscribe(ordered, 'billing', taken.handler);
      const drained = server.drain().then(() => 'drained');
      const early = await Promise.race([drained, sleep(200, 'waiting')]);
      request.open();
      event.open();
      expect([early, await call, server.isReady()]).toEqual(['waiting', 1, false]);
      await Promise.all([drained, publication]);

      await client.publish(ordered, { id: 2 });
      expect(await Promise.all([client.call(add, { a: 1 }), client.call(add, { a: 1 })])).toEqual([2, 2]);
      await eventually(() => expect(taken.seen).toEqual([{ id: 2 }]));
    });

    it('still sends and hears notices while drained, but starts no consumer', async () => {
      const { seen, handler } = recorder();
      await server.handle(add, ({ a }) => a);
      await client.listen(changed, handler);
      await client.drain();
      expect(await client.call(add, { a: 4 })).toBe(4);
      await client.publish(viewed, {});
      server.notify(changed, { id: 1 });
      await eventually(() => expect(seen).toEqual([{ id: 1 }]));
      await expect(client.handle(echo, handler)).rejects.toMatchObject({ code: 'Unavailable' });
    });

    it('refuses everything once closed, and may be closed twice', async () => {
      await Promise.all([client.close(), client.close()]);
      client.notify(changed, { id: 1 });
      const closed = { code: 'Unavailable', message: 'The bus is closed.' };
      await expect(client.call(add, { a: 1 })).rejects.toMatchObject(closed);
      await expect(client.publish(viewed, {})).rejects.toMatchObject(closed);
      await expect(client.subscribe(viewed, 'shipping', () => undefined)).rejects.toMatchObject(closed);
      await expect(client.listen(changed, () => undefined)).rejects.toMatchObject(closed);
      expect(world.logger.lines).toEqual([]);
    });
  });
}
