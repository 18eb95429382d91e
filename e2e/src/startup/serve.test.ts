import { brokerUrl, describeWithBroker, eventually, startStack } from '@warren/testing';
import { connect } from 'amqplib';
import pg from 'pg';
import { Terminal, workflow } from '../cli/test-support/terminal.ts';

describeWithBroker('services in separate processes', () => {
  let stack, terminal;
  beforeAll(async () => {
    stack = await startStack({ arrangement: 'separate', replicas: { 'trigger-ingress': 2 } });
    terminal = new Terminal(stack.env);
    await stack.deploy(workflow('echo'));
  }, 180_000);
  afterAll(async () => {
    await terminal?.close();
    await stack?.stop();
  });

  it('start together on an empty database, serve the CLI, and print only JSON', async () => {
    expect(await terminal.json(['run', 'echo', '--wait'])).toMatchObject({ status: 'succeeded' });
    const lines = stack.logs().trimEnd().split('\n').map(JSON.parse);
    const started = lines.filter(({ msg }) => msg === 'Started').map(({ service }) => service);
    expect(started).toEqual([
      'config',
      'executor',
      'trigger-ingress',
      'trigger-ingress',
      'scheduler',
      'ai-gateway',
      'api',
    ]);
  });

  it('go on when one is killed and started again', async () => {
    await stack.kill('executor');
    await eventually(async () => expect((await fetch(`${stack.url}/readyz`)).status).toBe(503));
    await stack.restart('executor');
    expect(await terminal.json(['run', 'echo', '--wait'])).toMatchObject({ status: 'succeeded' });
  }, 120_000);

  it('leave no process, database or queue when the stack stops', async () => {
    await stack.stop();
    for (const url of [stack.url, ...stack.ingressUrls]) await expect(fetch(url)).rejects.toThrow('fetch failed');
    await expect(new pg.Client(stack.databaseUrl).connect()).rejects.toThrow('does not exist');
    const connection = await connect(brokerUrl());
    const channel = (await connection.createChannel()).on('error', () => undefined);
    const check = channel.checkQueue(`${stack.env.WARREN_BUS_NAMESPACE}.events.executor.trigger.fired.v1`);
    await expect(check.finally(() => connection.close())).rejects.toThrow('NOT_FOUND');
  });
});
