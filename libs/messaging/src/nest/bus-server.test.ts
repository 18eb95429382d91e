import 'reflect-metadata';
import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Inject, Module, UseInterceptors } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { MessagePattern } from '@nestjs/microservices';
import { describeWithBroker, eventually } from '@warren/testing';
import { map } from 'rxjs';
import { BusServer, OnEvent, OnNotice, Rpc } from './index.ts';
import { useInProcess, useRabbit } from '../test-support/drivers.ts';
import { add, changed, echo, failure, gate, ordered, recorder } from '../test-support/fixtures.ts';

@Controller()
class Shop {
  constructor(@Inject('work') private readonly work) {}

  @Rpc(add, { concurrency: 1 })
  add(request, context) {
    return this.work(request, context);
  }

  @Rpc(echo)
  @UseInterceptors({ intercept: (_, next) => next.handle().pipe(map((reply) => ({ wrapped: reply }))) })
  echo(request) {
    return request;
  }

  @OnEvent(ordered, 'billing')
  bill(event, context) {
    return this.work(event, context);
  }

  @OnNotice(changed)
  forget(notice) {
    return this.work(notice);
  }

  @MessagePattern('for another transport')
  other() {
    return 'other';
  }
}

@Controller()
class SecondListener {
  constructor(@Inject('work') private readonly work) {}

  @OnNotice(changed)
  forget({ id }) {
    this.work({ id: -id });
  }
}

@Controller()
class Rival {
  @Rpc(add)
  add() {
    return 0;
  }
}

describe('in process', () => {
  servesControllers(useInProcess());
});
describeWithBroker('on RabbitMQ', () => {
  servesControllers(useRabbit());
});

function servesControllers(world) {
  let app, bus, client;

  async function start(work, controllers = [Shop]) {
    @Module({ controllers, providers: [{ provide: 'work', useValue: work }] })
    class App {}
    [bus, client] = [world.connect(), world.connect()];
    app = await NestFactory.createMicroservice(App, {
      strategy: new BusServer(bus),
      logger: false,
      abortOnError: false,
    });
    await app.listen();
  }
  afterEach(() => app.close());

  it('passes a method the parsed request and its context', async () => {
    await start(({ a, b }, { requestId }) => a + b + requestId.length);
    expect(await client.call(add, { a: 1 }, { requestId: 'four' })).toBe(5);
    await expect(client.call(add, {})).rejects.toMatchObject({ code: 'InvalidInput' });
  });

  it('runs interceptors', async () => {
    await start(() => undefined);
    expect(await client.call(echo, [1])).toEqual({ wrapped: [1] });
  });

  it('leaves errors to the contract', async () => {
    await start(({ a }) => {
      throw failure(a ? 'Overflow' : 'Unlisted', 'Too big.');
    });
    await expect(client.call(add, { a: 1 })).rejects.toMatchObject({ code: 'Overflow', message: 'Too big.' });
    await expect(client.call(add, { a: 0 })).rejects.toMatchObject({ code: 'Internal' });
  });

  it('retries an event whose method rejects', async () => {
    const attempts = [];
    await start(async (event) => {
      await sleep(1);
      if (attempts.push(event) === 1) throw new Error('Deadlock');
    });
    await client.publish(ordered, { id: 1 });
    await eventually(() => expect(attempts).toEqual([{ id: 1 }, { id: 1 }]));
  });

  it('tells each method of a notice once', async () => {
    const { seen, handler } = recorder();
    await start(handler, [Shop, SecondListener]);
    client.notify(changed, { id: 1 });
    await eventually(() => expect(seen.map(({ id }) => id).sort()).toEqual([-1, 1]));
  });

  it('refuses two methods for one request', async () => {
    await expect(start(() => 0, [Shop, Rival])).rejects.toThrow('Two methods handle maths.add.v1.');
  });

  it('finishes its work when the application closes, and leaves the bus open', async () => {
    const busy = gate(7);
    await start(busy.handler);
    const call = client.call(add, { a: 1 });
    await eventually(() => expect(busy.entered).toHaveLength(1));
    const closed = app.close().then(() => 'closed');
    const early = await Promise.race([closed, sleep(100, 'waiting')]);
    busy.open();
    expect([early, await call, await closed]).toEqual(['waiting', 7, 'closed']);

    await client.handle(add, () => 8);
    expect(await bus.call(add, { a: 1 })).toBe(8);
  });
}
