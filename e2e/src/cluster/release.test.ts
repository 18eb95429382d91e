import { deployWebhook, expectWebhookToRun } from '../test-support/deployed.ts';
import { expectGatewayToAnswer } from '../test-support/inference.ts';
import { expectWorkerToServe } from '../test-support/worker.ts';
import { Namespace, patiently } from './test-support/namespace.ts';

const SCHEMAS = {
  'ai-gateway': 'ai_gateway',
  config: 'config',
  executor: 'executor',
  scheduler: 'scheduler',
  'trigger-ingress': 'ingress',
};
const SERVICES = ['api', ...Object.keys(SCHEMAS)];

let namespace, notes, warren, everyMinute;
beforeAll(async () => {
  namespace = await Namespace.create();
  notes = await namespace.release({ egressAllow: ['warren-api'], services: { scheduler: { replicas: 2 } } });
  warren = await namespace.connect();
  // Made now, so that its minutes pass while the other tests run.
  everyMinute = await deploySchedule('* * * * *');
});
afterAll(() => namespace?.remove());

const inPod = (service, ...command) => namespace.kubectl('exec', `deployment/warren-${service}`, '--', ...command);
const cronJobsOf = ({ id }) => namespace.list('cronjobs', '--selector', `warren.dev/schedule=${id}`);
const cronJobOf = (schedule) =>
  patiently(async () => {
    const found = await cronJobsOf(schedule);
    expect(found).toHaveLength(1);
    return found[0];
  });

async function deploySchedule(schedule, timezone = 'UTC') {
  const { id: workflowId } = await warren.deploy({
    name: crypto.randomUUID(),
    trigger: { type: 'schedule', config: { schedule, timezone } },
    nodes: [{ id: 'note', type: 'set', config: { values: { done: true } } }],
  });
  const id = await patiently(
    async () => (await warren.api('GET', `/schedules?workflow=${workflowId}`)).body.items[0].id,
  );
  await cronJobOf({ id });
  return { id, workflowId, hasCronJobSince: Date.now() };
}

describe('a new release', () => {
  it('runs a signed webhook through its pods', () => expectWebhookToRun(warren));

  it('answers through the AI gateway', () => expectGatewayToAnswer(warren, 'http://warren-api'));

  it('hands a step to a worker', () =>
    expectWorkerToServe(warren, `warren-rabbitmq.${namespace.name}.svc:5672`, (command, input) =>
      namespace.feed(input, 'exec', '--stdin', 'deployment/warren-api', '--', ...command),
    ));

  it('passes helm test', async () => {
    expect(await namespace.helm('test', 'warren')).toMatch(/Phase: +Succeeded/);
  });

  it('has started no container twice', async () => {
    const statuses = (await namespace.list('pods')).flatMap(({ status }) => status.containerStatuses ?? []);
    expect(statuses.filter(({ restartCount }) => restartCount > 0)).toEqual([]);
  });

  it('says in its notes how to get the admin key', async () => {
    const printed = await namespace.script(`${/export WARREN_API_KEY=.*/.exec(notes)[0]}; printenv WARREN_API_KEY`);
    expect((await warren.api('GET', '/workflows', undefined, { key: printed.trim() })).status).toBe(200);
  });

  it('has its keys and passwords in the Secret alone', async () => {
    const elsewhere = notes + JSON.stringify(await namespace.list('all,configmaps'));
    const logs = await namespace.kubectl(
      'logs',
      '--selector',
      'app.kubernetes.io/component notin (tick),app.kubernetes.io/name',
      '--tail',
      '-1',
    );
    const secrets = Object.values(await namespace.secrets());
    expect(new Set(secrets).size).toBe(9);
    expect(secrets.filter((secret) => (elsewhere + logs).includes(secret))).toEqual([]);
  });

  it('tells a pod where it is, and its servers through STRONGLY_SERVICES', async () => {
    const [{ metadata, status }] = await namespace.list('pods', '--selector', 'app.kubernetes.io/component=executor');
    const env = JSON.parse(await inPod('executor', 'node', '--print', 'JSON.stringify(process.env)'));
    expect(env).toMatchObject({ POD_NAME: metadata.name, POD_NAMESPACE: namespace.name, POD_IP: status.podIP });
    expect(Object.keys(env).filter((name) => /^(DATABASE_URL|AMQP_URL|WARREN_\w+_KEY)$/.test(name))).toEqual([]);
    const { addons, services } = JSON.parse(env.STRONGLY_SERVICES);
    expect(addons).toMatchObject({ postgres: { username: 'warren_executor' }, rabbitmq: { host: 'warren-rabbitmq' } });
    expect(services.databases.postgres[0].connection.connection_string).toBe(addons.postgres.connectionString);
    expect(JSON.parse(await inPod('executor', 'warren', 'rebuild', 'executor', '--json')).items).toHaveLength(1);
  });

  it('runs an image without root, development packages or the optional ones', async () => {
    expect(await inPod('api', 'id', '-u')).toBe('1000\n');
    await expect(inPod('api', 'touch', '/app/file')).rejects.toThrow('Read-only file system');
    expect(await inPod('api', 'ls', '/app/node_modules')).toBe('@jitl\n@warren\n');
  });

  it.each(Object.entries(SCHEMAS))('lets the role of %s reach only the schema %s', async (service, schema) => {
    const password = (await namespace.secrets())[`postgres-${service}-password`];
    const url = `postgres://warren_${schema}:${password}@warren-postgres/warren`;
    const sql = (statement) => namespace.kubectl('exec', 'warren-postgres-0', '--', 'psql', url, '-Atc', statement);
    expect(await sql(`SELECT count(*) FROM ${schema}.events`)).toMatch(/^\d+\n$/);
    const others = Object.values(SCHEMAS).filter((other) => other !== schema);
    const forbidden = ['CREATE SCHEMA more', 'CREATE TABLE public.more ()', 'TABLE pg_authid'];
    for (const statement of [...others.map((other) => `TABLE ${other}.events`), ...forbidden]) {
      await expect(sql(statement)).rejects.toThrow('permission denied');
    }
  });

  it('gives the scheduler and config what they need of the Kubernetes API, each in one namespace', async () => {
    async function rightsOf(account, where) {
      const user = `system:serviceaccount:${namespace.name}:${account}`;
      const table = await namespace.kubectl('auth', 'can-i', '--list', '--no-headers', '--as', user, '-n', where);
      return table.split('\n').map((line) => line.trim().replace(/ +/g, ' '));
    }
    const keeps = (resource) => `${resource} [] [] [list create patch delete]`;
    const needed = {
      [`scheduler ${namespace.name}`]: ['configmaps [] [warren-tick] [get]', keeps('cronjobs.batch')],
      [`config ${namespace.appsName}`]: [
        ...['configmaps [] [warren-apps] [get]', 'persistentvolumeclaims [] [] [list delete]'],
        ...['events [] [] [list]', 'pods [] [] [list]', 'pods/log [] [] [get]'],
        ...['deployments.apps', 'secrets', 'services', 'statefulsets.apps'].map(keeps),
      ],
    };
    const everyones = await rightsOf('default', namespace.name);
    for (const service of SERVICES) {
      for (const where of [namespace.name, namespace.appsName]) {
        const rights = (await rightsOf(`warren-${service}`, where)).filter((right) => !everyones.includes(right));
        expect(rights.sort()).toEqual(needed[`${service} ${where}`]?.toSorted() ?? []);
      }
      const mounts = await inPod(service, 'cat', '/proc/mounts');
      expect(mounts.includes('serviceaccount')).toBe(['scheduler', 'config'].includes(service));
    }
  });
});

describe('a schedule', () => {
  it('gets its CronJob back when someone edits or deletes it', async () => {
    const [edited, deleted] = [await deploySchedule('0 6 1 1 *', 'Asia/Tokyo'), await deploySchedule('0 7 1 1 *')];
    const [first, second] = [await cronJobOf(edited), await cronJobOf(deleted)];
    expect(first.metadata.labels).toMatchObject({ 'app.kubernetes.io/managed-by': 'warren' });
    expect(first.spec).toMatchObject({ timeZone: 'Asia/Tokyo', suspend: false });

    const patch = JSON.stringify({ spec: { schedule: '0 0 2 2 *', suspend: true } });
    await namespace.kubectl('patch', 'cronjob', first.metadata.name, '--patch', patch);
    await namespace.kubectl('delete', 'cronjob', second.metadata.name);
    await patiently(async () => expect(await cronJobsOf(edited)).toMatchObject([{ spec: first.spec }]));
    expect((await cronJobOf(deleted)).spec).toEqual(second.spec);
  });

  it('has its CronJob suspended when it is disabled and removed with it, and a foreign one is untouched', async () => {
    const schedule = await deploySchedule('0 8 1 1 *');
    // Labelled like Warren's own, as a copy of one would be.
    const { metadata, spec } = await cronJobOf(schedule);
    const labels = { ...metadata.labels, 'warren.dev/schedule': crypto.randomUUID() };
    await namespace.apply({ apiVersion: 'batch/v1', kind: 'CronJob', metadata: { name: 'foreign', labels }, spec });
    const foreign = await namespace.get('cronjob', 'foreign');

    await warren.api('POST', `/workflows/${schedule.workflowId}/disable`);
    await patiently(async () => expect(await cronJobsOf(schedule)).toMatchObject([{ spec: { suspend: true } }]));
    await warren.api('DELETE', `/workflows/${schedule.workflowId}`);
    await patiently(async () => expect(await cronJobsOf(schedule)).toEqual([]));
    expect(await namespace.get('cronjob', 'foreign')).toEqual(foreign);
    await namespace.kubectl('delete', 'cronjob', 'foreign');
  });

  it("is fired by its CronJob's own pod, once a minute, with two schedulers", async () => {
    const { id, workflowId, hasCronJobSince } = everyMinute;
    expect((await namespace.get('deployment', 'warren-scheduler')).status.readyReplicas).toBe(2);
    // The timer may have fired a minute that began before there was a CronJob.
    const firstMinute = Math.ceil(hasCronJobSince / 60_000) * 60_000;
    const minutes = [0, 1, 2].map((later) => new Date(firstMinute + later * 60_000).toISOString());
    const firings = async () => (await warren.api('GET', `/schedules/${id}/firings`)).body.items.toReversed();
    for (const scheduledTime of minutes) {
      const firing = expect.objectContaining({ scheduledTime, runStatus: 'succeeded' });
      await patiently(async () => expect(await firings()).toContainEqual(firing));
    }
    await warren.api('POST', `/workflows/${workflowId}/disable`);

    expect((await firings()).filter(({ scheduledTime }) => minutes.includes(scheduledTime))).toMatchObject(
      minutes.map((scheduledTime) => ({ scheduledTime, source: 'tick', outcome: 'fired', delayed: false })),
    );
    await patiently(async () => {
      const runs = (await warren.api('GET', `/runs?workflow=${workflowId}`)).body.items;
      expect(runs.map((run) => run.id).sort()).toEqual((await firings()).map(({ runId }) => runId).sort());
    });
  });
});

// Last, since it ends the release that the others share.
it('leaves only its volumes and its Secret when it is uninstalled, and a new release takes them up', async () => {
  const webhook = await deployWebhook(warren);
  await cronJobOf(everyMinute);
  await namespace.helm('uninstall', 'warren');
  await patiently(async () => expect(await namespace.kubectl('get', 'all', '--output', 'name')).toBe(''));
  const kinds = 'configmaps,secrets,serviceaccounts,roles,rolebindings,networkpolicies,persistentvolumeclaims';
  const left = await namespace.list(kinds, '--selector', 'app.kubernetes.io/instance=warren');
  expect(left.map(({ metadata }) => metadata.name)).toEqual([
    'warren-secrets',
    'data-warren-postgres-0',
    'data-warren-rabbitmq-0',
  ]);
  expect((await namespace.get('namespace', namespace.appsName)).status.phase).toBe('Active');

  await namespace.release();
  await expectWebhookToRun(await namespace.connect(), webhook);
  await cronJobOf(everyMinute);
});
