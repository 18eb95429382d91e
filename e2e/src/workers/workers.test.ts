import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { eventually, startStack, startTcpProxy } from '@warren/testing';
import { describeWithPika, PYTHON } from '@warren/testing/peers/pika';
import { describeWithOwnRabbitmq, startOwnRabbitmq } from '@warren/testing/peers/rabbitmq';
import { connect } from 'amqplib';
import pg from 'pg';
import { ROOT, run } from '../test-support/commands.ts';

const example = (file) => path.join(ROOT, 'examples/workers', file);

describeWithOwnRabbitmq('workers', () => {
  let rabbitmq, proxy, stack, brokerless, ours, theirs, theirKey;
  const connections = [];

  beforeAll(async () => {
    [rabbitmq, brokerless] = await Promise.all([startOwnRabbitmq(), startStack({ arrangement: 'one-process' })]);
    proxy = await startTcpProxy(rabbitmq.url);
    const env = {
      AMQP_URL: proxy.url,
      WARREN_BUS_NAMESPACE: 'warren',
      WARREN_RABBITMQ_MANAGEMENT_URL: rabbitmq.managementUrl,
      WARREN_WORKER_BROKER_URL: `amqp://${new URL(rabbitmq.url).host}`,
    };
    stack = await startStack({ arrangement: 'one-process', env });
    theirKey = (await stack.api('POST', '/organisations', { name: 'Other', ownerEmail: 'o@example.com' })).body.key;
    [ours, theirs] = await Promise.all([newCredential(), newCredential(theirKey)]);
  }, 240_000);
  afterEach(() => Promise.allSettled(connections.splice(0).map((connection) => connection.close())));
  afterAll(async () => {
    await Promise.all([stack?.stop(), brokerless?.stop()]);
    await proxy?.close();
    await rabbitmq?.stop();
  });

  async function newCredential(key?) {
    const { status, body } = await stack.api('POST', '/workers/credentials', { name: 'test' }, { key });
    expect({ status, ...body }).toMatchObject({ status: 201, url: expect.any(String) });
    return body;
  }

  async function open(url) {
    const connection = (await connect(url)).on('error', () => undefined);
    connections.push(connection);
    return connection;
  }

  /** A worker that the test moves by hand. */
  async function workerAt(url) {
    const connection = await open(url);
    const newChannel = async () => (await connection.createConfirmChannel()).on('error', () => undefined);
    const channel = await newChannel();
    return {
      channel,
      newChannel,
      take: (job) =>
        eventually(
          async () => {
            // RabbitMQ 3.10 closes the whole connection that asks a quorum queue for a message while it is being made.
            const looking = (await connect(url)).on('error', () => undefined);
            const message = await looking
              .createChannel()
              .then((asking) => asking.on('error', () => undefined).get(`warren.jobs.${job}`, { noAck: true }))
              .finally(() => looking.close().catch(() => undefined));
            if (!message) throw new Error(`There is no ${job}.`);
            return { ...message.properties, body: message.content.toString() };
          },
          { everyMs: 100 },
        ),
      async reply({ replyTo, correlationId }, body) {
        const content = typeof body === 'string' ? Buffer.from(body, 'latin1') : Buffer.from(JSON.stringify(body));
        channel.sendToQueue(replyTo, content, { correlationId, persistent: true });
        await channel.waitForConfirms();
      },
    };
  }

  async function start({ config = {}, ...fields } = {}, { input = {}, key = undefined, on = stack } = {}) {
    const job = `job.${randomUUID()}`;
    const nodes = [{ id: 'ask', type: 'worker-job', config: { job, ...config }, ...fields }];
    const { id } = await on.deploy({ name: job, trigger: { type: 'manual' }, nodes }, { key });
    const { runId } = (await on.api('POST', `/workflows/${id}/runs`, { input }, { key })).body;
    return { job, runId };
  }

  const getRun = async (runId) => (await stack.api('GET', `/runs/${runId}`)).body;
  const waits = (runId) =>
    eventually(async () => expect(await getRun(runId)).toMatchObject({ status: 'waiting', error: null }));
  const ignoredReplies = () => stack.logs().split("Ignored a worker's reply").length - 1;
  const inHost = (url, vhost) => Object.assign(new URL(url), { pathname: `/${encodeURIComponent(vhost)}` }).href;
  const ok = (value) => ({ ok: true, value });
  const failed = (code, details?) => ({ ok: false, error: { code, message: 'It went wrong.', details } });

  async function query(text, values?) {
    const client = new pg.Client(stack.databaseUrl);
    await client.connect();
    return (await client.query(text, values).finally(() => client.end())).rows;
  }

  describe('a credential', () => {
    it("opens neither Warren's own host, nor another organisation's, nor the management API", async () => {
      await expect(open(inHost(ours.url, '/'))).rejects.toThrow(/ConnectionClose|NOT.ALLOWED/);
      await expect(open(inHost(ours.url, theirs.vhost))).rejects.toThrow(/ConnectionClose|NOT.ALLOWED/);
      const { username, password } = new URL(ours.url);
      const headers = { authorization: `Basic ${btoa(`${username}:${password}`)}` };
      expect((await fetch(`${rabbitmq.managementUrl}/api/overview`, { headers })).status).toBe(401);
    });

    it("reaches no service by the bus's names, and so cannot ask config for a secret", async () => {
      const key = 'config.environment.resolve.v1';
      await (await workerAt(rabbitmq.url)).channel.checkQueue(`warren.rpc.${key}`);
      const { channel } = await workerAt(ours.url);
      const returned = [];
      channel.on('return', ({ fields }) => returned.push(fields.exchange));
      await channel.assertExchange('warren.rpc', 'direct');
      await channel.assertExchange('warren.events', 'topic');
      for (const route of [
        ['warren.rpc', key],
        ['', `warren.rpc.${key}`],
        ['warren.events', 'trigger.fired.v1'],
      ]) {
        channel.publish(...route, Buffer.from('{}'), { mandatory: true });
      }
      await channel.waitForConfirms();
      expect(returned).toEqual(['warren.rpc', '', 'warren.events']);
    });

    it('has limits on connections and queues', async () => {
      expect(await rabbitmq.api('GET', `/user-limits/${ours.username}`)).toMatchObject([
        { value: { 'max-connections': 100, 'max-channels': 2000 } },
      ]);
      expect(await rabbitmq.api('GET', `/vhost-limits/${ours.vhost}`)).toMatchObject([
        { value: { 'max-queues': 500 } },
      ]);
    });

    it('is made, listed and revoked by the CLI, which closes its connections, and is shown once', async () => {
      const warren = (...args) =>
        run(process.execPath, [path.join(ROOT, 'apps/cli/dist/main.js'), 'workers', ...args], { env: stack.env });
      const url = (await warren('create', 'billing')).trim();
      const connection = await open(url);
      const closed = new Promise((resolve) => connection.once('close', resolve));
      const listed = await warren('list');
      const [id] = /^\S+(?= +billing)/m.exec(listed);
      expect((await stack.api('DELETE', `/workers/credentials/${id}`, undefined, { key: theirKey })).status).toBe(404);
      await warren('revoke', id);
      await closed;
      await expect(open(url)).rejects.toThrow(/ACCESS.REFUSED/);

      const audit = await stack.api('GET', '/audit');
      const actions = audit.body.items.filter(({ subject }) => subject === 'billing').map(({ action }) => action);
      expect(actions).toEqual(['worker-credential.revoked', 'worker-credential.created']);
      const stored = JSON.stringify(await query('SELECT * FROM config.events'));
      expect(listed + audit.text + stored + stack.logs()).not.toContain(new URL(url).password);
    });

    it('takes the scope workers:write', async () => {
      const { key } = (await stack.api('POST', '/keys', { name: 'reader', scopes: ['workers:read'] })).body;
      expect((await stack.api('POST', '/workers/credentials', { name: 'x' }, { key })).status).toBe(403);
      const { items } = (await stack.api('GET', '/workers/credentials', undefined, { key })).body;
      expect(items.map(({ id }) => id)).toEqual([ours.id]);
    });
  });

  describe('a worker-job', () => {
    it('waits with no holder, and takes a reply that came in time while the executor was dead', async () => {
      const big = 2n ** 64n + 1n;
      const { job, runId } = await start({ config: { input: '{{ trigger }}' } }, { input: { big } });
      await waits(runId);
      expect(await query('SELECT holder FROM executor.runs WHERE id = $1', [runId])).toEqual([{ holder: null }]);
      await stack.kill();
      const worker = await workerAt(ours.url);
      const taken = await worker.take(job);
      expect(taken).toMatchObject({ body: `{"big":${big}}`, deliveryMode: 2, headers: { 'run-id': runId } });
      await worker.reply(taken, `{"ok":true,"value":${taken.body}}`);
      await query('UPDATE executor.worker_jobs SET deadline = now() WHERE run_id = $1', [runId]);
      await query('UPDATE executor.runs SET wake_at = now() WHERE id = $1', [runId]);
      await query("INSERT INTO executor.signals (run_id, step) VALUES ($1, 'ask')", [runId]);
      await stack.restart();
      expect((await stack.waitForRun(runId)).nodes.ask).toMatchObject({ output: { big }, attempts: 1 });
      expect(await worker.channel.get(`warren.jobs.${job}`)).toBe(false);
    }, 90_000);

    it('takes a reply that came in time, though the database could not store it until after the timeout', async () => {
      const { job, runId } = await start({ timeoutSeconds: 2 });
      // Four attempts, a second apart, meet what a database says while it starts.
      await query(`CREATE SEQUENCE attempts;
        CREATE FUNCTION away() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
          IF nextval('public.attempts') <= 4 THEN RAISE SQLSTATE '57P03'; END IF; RETURN NEW; END $$;
        CREATE TRIGGER away BEFORE UPDATE OF reply ON executor.worker_jobs
          FOR EACH ROW WHEN (NEW.run_id = '${runId}' AND NEW.reply IS NOT NULL) EXECUTE FUNCTION away()`);
      const worker = await workerAt(ours.url);
      await worker.reply(await worker.take(job), ok('in time'));
      expect((await stack.waitForRun(runId)).nodes.ask).toMatchObject({ status: 'succeeded', output: 'in time' });
    });

    it('ignores malformed, forged and doubled replies, and lets no worker read the replies', async () => {
      const { job, runId } = await start();
      const other = await start({}, { key: theirKey });
      const [worker, stranger] = await Promise.all([workerAt(ours.url), workerAt(theirs.url)]);
      const [taken, theirJob] = await Promise.all([worker.take(job), stranger.take(other.job)]);
      const before = ignoredReplies();
      const malformed = ['', '\xff', '\0', '[]', '{"ok":1}', '{"ok":false}', '['.repeat(5000), failed('')];
      for (const body of malformed) await worker.reply(taken, body);
      for (const correlationId of [undefined, 'x', taken.messageId])
        await worker.reply({ ...taken, correlationId }, ok(0));
      await stranger.reply({ ...taken, replyTo: theirJob.replyTo }, ok('forged'));
      await stranger.reply(taken, ok('forged'));
      await eventually(() => expect(ignoredReplies()).toBe(before + malformed.length + 4));

      await worker.reply(taken, ok('first'));
      expect((await stack.waitForRun(runId)).nodes.ask.output).toBe('first');
      await worker.reply(taken, ok('second'));
      await eventually(() => expect(ignoredReplies()).toBe(before + malformed.length + 5));
      await expect((await worker.newChannel()).get(taken.replyTo)).rejects.toThrow(/ACCESS.REFUSED/);
      await expect((await worker.newChannel()).deleteQueue(taken.replyTo)).rejects.toThrow(/ACCESS.REFUSED/);
    });

    it('retries with the same key, and ignores the late reply to an earlier attempt', async () => {
      const retry = { attempts: 5, backoffMs: 0 };
      const { job, runId } = await start({ retry, timeoutSeconds: 3, config: { retryOn: ['Busy'] } });
      const worker = await workerAt(ours.url);
      const attempts = [await worker.take(job), await worker.take(job)];
      await worker.reply(attempts[0], ok('late'));
      for (const code of ['Internal', 'Busy']) {
        await worker.reply(attempts.at(-1), failed(code));
        attempts.push(await worker.take(job));
      }
      await worker.reply(attempts.at(-1), failed('Declined', { limit: 5 }));
      const { error } = failed('Declined', { limit: 5 });
      expect((await stack.waitForRun(runId)).nodes.ask).toMatchObject({ status: 'failed', attempts: 4, error });
      expect(new Set(attempts.map(({ messageId }) => messageId)).size).toBe(1);
    });

    it('says at its timeout why a reply was ignored', async () => {
      const { job, runId } = await start({ timeoutSeconds: 2 });
      const worker = await workerAt(ours.url);
      await worker.reply(await worker.take(job), { result: 1 });
      expect((await stack.waitForRun(runId)).error).toMatchObject({
        code: 'Timeout',
        message: `No worker answered ${job} within 2 s. A reply was ignored: It has no valid ok.`,
      });
    });

    it('stays cancelled, and a retry sends the job again unless it has succeeded meanwhile', async () => {
      const { job, runId } = await start();
      const worker = await workerAt(ours.url);
      const first = await worker.take(job);
      await stack.api('POST', `/runs/${runId}/cancel`);
      await stack.api('POST', `/runs/${runId}/retry`);
      const second = await worker.take(job);
      expect(second.messageId).toBe(first.messageId);
      await stack.api('POST', `/runs/${runId}/cancel`);
      await worker.reply(second, ok('done'));
      await eventually(async () =>
        expect(await query('SELECT status FROM executor.worker_jobs WHERE run_id = $1', [runId])).toEqual([
          { status: 'succeeded' },
        ]),
      );
      expect((await getRun(runId)).status).toBe('cancelled');
      await stack.api('POST', `/runs/${runId}/retry`);
      expect((await stack.waitForRun(runId)).nodes.ask.output).toBe('done');
      expect(await worker.channel.get(`warren.jobs.${job}`)).toBe(false);
    });

    it('puts no secret on the broker, and none from a reply in the database', async () => {
      const value = randomUUID();
      await stack.api('PUT', '/secrets/TOKEN', { value });
      await expect(start({ config: { input: { token: '{{ secrets.TOKEN }}' } } })).rejects.toThrow(
        'Cannot hold a secret',
      );
      const worker = await workerAt(ours.url);
      const mark = '[secret TOKEN]';
      for (const [reply, step] of [
        [ok({ [value]: value }), { output: { [mark]: mark } }],
        [failed(value, [value]), { error: { code: mark, details: [mark] } }],
      ]) {
        const { job, runId } = await start({ config: { input: "{{ secrets.TOKEN | append: '!' }}" } });
        const taken = await worker.take(job);
        expect(taken.body).toBe(`"${mark}!"`);
        await waits(runId);
        // The row of a run that has succeeded may be tidied away at any moment.
        if (reply.ok) await stack.api('POST', `/runs/${runId}/cancel`);
        await worker.reply(taken, reply);
        const stored = await eventually(async () => {
          const [row] = await query('SELECT reply FROM executor.worker_jobs WHERE run_id = $1', [runId]);
          return row.reply.toString();
        });
        expect(stored).not.toContain(value);
        if (reply.ok) await stack.api('POST', `/runs/${runId}/retry`);
        expect((await stack.waitForRun(runId)).nodes.ask).toMatchObject(step);
      }
      expect(JSON.stringify(await query('SELECT * FROM executor.events'))).not.toContain(value);
    });

    it('may wait a week, and no longer', async () => {
      await waits((await start({ timeoutSeconds: 604_800 })).runId);
      await expect(start({ timeoutSeconds: 604_801 })).rejects.toThrow('604800');
    });

    it('fails with what the broker says of a queue that was declared otherwise', async () => {
      await (await workerAt(ours.url)).channel.assertQueue('warren.jobs.odd');
      const { error } = await stack.waitForRun((await start({ config: { job: 'odd' } })).runId);
      expect(error).toMatchObject({ code: 'Refused', message: expect.stringContaining('inequivalent arg') });
    });
  });

  describe('without a broker of its own', () => {
    it('says what to do', async () => {
      const { error } = await brokerless.waitForRun((await start({}, { on: brokerless })).runId);
      expect(error).toMatchObject({ code: 'NoBroker', message: expect.stringMatching(/AMQP_URL.*`addon`/) });
      expect((await brokerless.api('POST', '/workers/credentials', { name: 'x' })).status).toBe(409);
    });

    it('uses an add-on, and listens there again after a restart', async () => {
      await rabbitmq.api('PUT', '/vhosts/addon', {});
      const connectionString = inHost(rabbitmq.url, 'addon');
      const added = await brokerless.api('POST', '/addons', { label: 'Jobs', type: 'rabbitmq', connectionString });
      expect(added).toMatchObject({ status: 201 });
      const { job, runId } = await start({ config: { addon: 'jobs' } }, { on: brokerless });
      const worker = await workerAt(connectionString);
      const taken = await worker.take(job);
      await eventually(async () => expect((await brokerless.api('GET', `/runs/${runId}`)).body.status).toBe('waiting'));
      await brokerless.restart();
      await worker.reply(taken, ok(7));
      expect((await brokerless.waitForRun(runId)).nodes.ask.output).toBe(7);
    }, 90_000);
  });

  describeWithPika('the examples', () => {
    const children = [];
    const env = () => ({ ...process.env, WORKER_URL: ours.url });
    async function serve(command, file) {
      const child = spawn(command, [example(file)], { env: env(), stdio: ['ignore', 'pipe', 'inherit'] });
      children.push({ child, exited: once(child, 'exit') });
      expect(String(await once(child.stdout, 'data'))).toMatch(/^Serving/);
    }
    beforeAll(() => Promise.all([serve(process.execPath, 'word-count.ts'), serve(PYTHON, 'find_keywords.py')]));
    afterAll(() => Promise.all(children.map(({ child, exited }) => child.kill() && exited)));

    it('call a TypeScript worker from Python', async () => {
      const call = (text) => run(PYTHON, [example('call.py'), text], { env: env() });
      expect(JSON.parse(await call('to be or né to be'))).toEqual({ words: 6 });
      await expect(call('x'.repeat(10_001))).rejects.toThrow(/"code": "TooLong".*"most": 10000/);
    });

    it("serve a workflow's steps in both languages", async () => {
      const { id } = await stack.deploy(readFileSync(example('analyse-text.yaml'), 'utf8'));
      const analyse = async (text) =>
        stack.waitForRun((await stack.api('POST', `/workflows/${id}/runs`, { input: { text } })).body.runId);
      expect((await analyse('Rabbits dig warrens, and warrens shelter rabbits')).nodes.summary.output).toEqual({
        words: 7,
        keywords: ['rabbits', 'warrens', 'shelter'],
      });
      expect((await analyse('a b')).nodes.keywords).toMatchObject({ attempts: 1, error: { code: 'NoKeywords' } });
    });
  });

  it('are let in again by a broker that has lost them, and one that it should have lost is not', async () => {
    const revoked = `${ours.vhost}.${randomUUID()}`;
    proxy.cut();
    await rabbitmq.api('PUT', `/users/${revoked}`, { password: randomUUID(), tags: '' });
    for (const user of [ours.username, ours.vhost]) await rabbitmq.api('DELETE', `/users/${user}`);
    await rabbitmq.api('DELETE', `/vhosts/${ours.vhost}`);
    proxy.restore();

    const worker = await eventually(() => workerAt(ours.url));
    await expect(rabbitmq.api('GET', `/users/${revoked}`)).rejects.toThrow('404');
    const { job, runId } = await eventually(() => start());
    await worker.reply(await worker.take(job), ok('healed'));
    expect((await stack.waitForRun(runId)).nodes.ask).toMatchObject({ output: 'healed', attempts: 1 });
  }, 90_000);
});
