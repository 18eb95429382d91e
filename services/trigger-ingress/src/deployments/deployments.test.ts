import { randomUUID } from 'node:crypto';
import { reserveTrigger, workflowChanged } from '@warren/contracts';
import { InProcessBroker } from '@warren/messaging';
import { eventually } from '@warren/testing';
import { Platform, respondWith, usePlatform } from '../test-support/platform.ts';
import { deployEndpoint, deployWebhook } from '../test-support/triggers.ts';

const platform = usePlatform({ replicas: 2 });

const restTrigger = (endpointPath, httpMethod = 'POST') => ({
  type: 'rest-api',
  config: { endpointPath, httpMethod, requireAuthentication: false, responseTimeoutSeconds: 0 },
});
const deploymentOf = (trigger, fields = {}) => ({
  organisationId: platform.organisationId,
  workflowId: randomUUID(),
  revision: 1,
  version: 1,
  state: 'enabled',
  trigger,
  ...fields,
});
const reserve = (trigger, fields?) =>
  platform.bus.call(reserveTrigger, deploymentOf(trigger, fields)).then(
    () => 'reserved',
    ({ code, message, details }) => ({ code, message, details }),
  );
const CONFLICT = expect.objectContaining({ code: 'Conflict' });
const statusAt = async (path, init?) => (await platform.send(path, init)).status;

it('serves the new version at every replica once it is applied, even at one that hears no notice', async () => {
  const deaf = await platform.addReplica({ broker: new InProcessBroker() });
  const workflowId = randomUUID();
  for (let version = 1; version <= 4; version++) {
    if (version === 3) await deaf.stop();
    const config = { secret: 'test-key' };
    const hook = await deployWebhook(platform, config, { workflowId });
    const replicas = platform.replicas.filter((replica) => replica !== deaf || version < 3);
    const answers = await Promise.all(replicas.map((replica) => hook.deliver('{}', {}, { replica })));
    const stored = await platform.database.query('SELECT data FROM ingress.events WHERE stream_id = ANY ($1)', [
      answers.map(({ body }) => body.runId),
    ]);
    expect(stored.map(({ data }) => JSON.parse(data).workflowVersion)).toEqual(replicas.map(() => version));
  }
});

it('keeps the highest revision, in whatever order they arrive', async () => {
  // The in-process bus publishes only when every group of the contract is there.
  await platform.bus.subscribe(workflowChanged, 'scheduler', () => undefined);
  const workflowId = randomUUID();
  const publish = (revision, state = 'enabled') =>
    platform.bus.publish(workflowChanged, deploymentOf(restTrigger(`/r${revision}`), { workflowId, revision, state }));
  for (const revision of [2, 3, 1]) await publish(revision);
  await eventually(async () => expect(await statusAt('/r3')).toBe(202));
  expect([await statusAt('/r1'), await statusAt('/r2')]).toEqual([404, 404]);

  await publish(5, 'deleted');
  await platform.apply(deploymentOf(restTrigger('/r4'), { workflowId, revision: 4 }));
  expect([await statusAt('/r3'), await statusAt('/r4'), await statusAt('/r5')]).toEqual([404, 404, 404]);
});

it('answers for a disabled workflow as for none, and keeps its route until it is deleted', async () => {
  const { id, path, call, reasons } = await deployEndpoint(platform);
  await platform.setState(id, 'disabled');
  expect((await call()).body).toEqual((await platform.send('/nowhere')).body);
  expect(await statusAt(path, { method: 'GET' })).toBe(404);
  expect(await reasons()).toEqual(['The workflow is disabled.']);
  expect(await reserve(restTrigger(path))).toEqual(CONFLICT);
  await platform.setState(id, 'enabled');
  expect((await call()).status).toBe(200);
  await platform.setState(id, 'deleted');
  expect([(await call()).status, await reserve(restTrigger(path))]).toEqual([404, 'reserved']);
});

it('routes by method, and prefers a fixed segment to a parameter', async () => {
  const deploy = (endpointPath, httpMethod) =>
    deployEndpoint(platform, { endpointPath, httpMethod }, { run: () => respondWith(`${httpMethod} ${endpointPath}`) });
  await deploy('/books/:id', 'GET');
  await deploy('/books/latest', 'GET');
  await deploy('/books/{isbn}', 'DELETE');
  const servedBy = async (method, path) => (await platform.send(path, { method })).text;
  expect(await servedBy('GET', '/books/latest/')).toBe('GET /books/latest');
  expect(await servedBy('GET', '/books/latest2')).toBe('GET /books/:id');
  expect(await servedBy('DELETE', '/books/latest')).toBe('DELETE /books/{isbn}');
  for (const method of ['POST', 'HEAD', 'OPTIONS']) {
    const { status, headers } = await platform.send('/books/1', { method });
    expect([status, headers.get('allow')]).toEqual([405, 'GET, DELETE']);
  }
  for (const path of ['/books', '/books/1/2', '/books/%E0%A4%A', '/']) {
    expect(await statusAt(path, { method: 'GET' })).toBe(404);
  }
});

describe('a reservation', () => {
  it('is refused for a route of the same shape, in the same words whoever holds it', async () => {
    const { id } = await deployEndpoint(platform, { endpointPath: '/cars/:id', httpMethod: ['GET', 'PUT'] });
    const own = await reserve(restTrigger('/cars/{plate}/', 'ANY'));
    expect(own).toMatchObject({ code: 'Conflict', details: [{ field: 'trigger.config.endpointPath' }] });
    expect(await reserve(restTrigger('/cars/:x', 'put'), { organisationId: randomUUID() })).toEqual(own);
    expect(await reserve(restTrigger('/cars/:x', 'DELETE'))).toBe('reserved');
    expect(await reserve(restTrigger('/cars/:x', 'GET'), { workflowId: id })).toBe('reserved');
  });

  it('is refused for a route that would take another organisation’s calls', async () => {
    await deployEndpoint(platform, { endpointPath: '/vans/:id/keys' });
    const asStranger = (path) => reserve(restTrigger(path), { organisationId: randomUUID() });
    expect([await asStranger('/vans/7/keys'), await asStranger('/vans/7/:part')]).toEqual([CONFLICT, CONFLICT]);
    expect([await asStranger('/vans/7/doors'), await asStranger('/vans/7')]).toEqual(['reserved', 'reserved']);
  });

  it('goes to one of many who ask at once, until it expires', async () => {
    const outcomes = await Promise.all(Array.from({ length: 8 }, () => reserve(restTrigger('/race'))));
    expect(outcomes.filter((outcome) => outcome === 'reserved')).toHaveLength(1);
    expect(await statusAt('/race')).toBe(404);
    await platform.database.query("UPDATE ingress.reservations SET expires_at = expires_at - interval '30 seconds'");
    expect(await reserve(restTrigger('/race'))).toBe('reserved');
  });

  it('is granted for a path that a new version has left', async () => {
    const { id } = await deployEndpoint(platform, { endpointPath: '/old' });
    await deployEndpoint(platform, { endpointPath: '/new' }, { workflowId: id });
    expect([await statusAt('/old'), await reserve(restTrigger('/old'))]).toEqual([404, 'reserved']);
  });

  it('that ran out leaves the route to the first workflow, and the late one failing', async () => {
    const first = await deployEndpoint(platform);
    const late = deploymentOf(restTrigger(first.path));
    await platform.apply(late);
    await deployEndpoint(platform, { endpointPath: first.path }, { workflowId: first.id });
    expect((await first.call()).status).toBe(200);
    expect((await platform.health(late.workflowId)).status).toBe('failing');
    await platform.setState(first.id, 'deleted');
    expect((await first.call()).status).toBe(202);
  });
});

it('goes on serving beside a deployment that it cannot use', async () => {
  const faulty = deploymentOf(restTrigger('no slash\0'));
  await platform.apply(faulty);
  await platform.apply(deploymentOf({ type: 'of-a-later-release', config: {} }));
  expect((await (await deployEndpoint(platform)).call()).status).toBe(200);
  expect((await platform.health(faulty.workflowId)).lastError.message).toMatch(/endpointPath/);
});

describe('the copy', () => {
  let other;
  afterEach(() => other.stop());

  function knownToExecutor(paths) {
    for (const deployment of paths.map((path) => deploymentOf(restTrigger(path)))) {
      other.deployments.set(deployment.workflowId, deployment);
    }
  }

  it('is refilled when it is empty, and until then no route is called unknown or free', async () => {
    other = new Platform();
    other.isCutOff = true;
    knownToExecutor(['/a', '/b', '/c', '/d', '/e']);
    await other.start();
    expect((await other.send('/e')).status).toBe(503);
    await expect(deployEndpoint(other, { endpointPath: '/e' })).rejects.toMatchObject({ code: 'Unavailable' });
    other.isCutOff = false;
    expect([(await other.send('/e')).status, (await other.send('/f')).status]).toEqual([202, 404]);
  });

  it('serves at once after a restart, and catches up when the executor answers', async () => {
    other = await new Platform().start();
    const { path } = await deployEndpoint(other, { responseTimeoutSeconds: 0 });
    await other.replicas[0].stop();
    knownToExecutor(['/missed']);
    other.isCutOff = true;
    const replica = await other.addReplica();
    expect((await other.send(path, { replica })).status).toBe(202);
    other.isCutOff = false;
    await eventually(async () => expect((await other.send('/missed', { replica })).status).toBe(202));
  });
});
