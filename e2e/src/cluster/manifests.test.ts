import path from 'node:path';
import { parse } from 'yaml';
import { documented, ROOT, run } from '../test-support/commands.ts';
import { awkwardPassword, expectWebhookToRun, images } from '../test-support/deployed.ts';
import { Namespace, splitImage } from './test-support/namespace.ts';

let namespace;
beforeAll(async () => {
  namespace = await Namespace.create();
  await namespace.script(documented('kubernetes.md', 'A Secret of your own'));
  const keys = ['postgres-password', 'postgres-config-password', 'rabbitmq-password'];
  const stringData = Object.fromEntries(keys.map((key) => [key, awkwardPassword(key)]));
  await namespace.kubectl('patch', 'secret', 'warren-secrets', '--patch', JSON.stringify({ stringData }));

  const replacements = Object.entries(images).flatMap(([name, image]) =>
    image ? [{ name, newName: splitImage(image).repository, newTag: splitImage(image).tag }] : [],
  );
  const kustomization = { ...parse(documented('kubernetes.md', 'Without Helm')), images: replacements };
  namespace.write('kustomization.yaml', JSON.stringify(kustomization));
  await namespace.kubectl('apply', '--kustomize', '.');
  await namespace.settled();
});
afterAll(() => namespace?.remove());

describe('deploy/k8s', () => {
  it('is what `npm run manifests` renders from the chart', async () => {
    await run(process.execPath, [path.join(ROOT, 'tools/render-manifests.js'), path.join(namespace.folder, 'fresh')]);
    expect(await run('diff', ['-ru', 'deploy/k8s', 'fresh'], { cwd: namespace.folder })).toBe('');
  });

  it('holds no Secret', async () => {
    const kinds = (await namespace.kubectl('kustomize', 'deploy/k8s')).match(/(?<=^kind: ).*/gm);
    expect(kinds).toContain('Deployment');
    expect(kinds).not.toContain('Secret');
  });

  it('runs a signed webhook', async () => expectWebhookToRun(await namespace.connect()));

  it("gives the schedules' pods the image that the kustomization names", async () => {
    const { data } = await namespace.get('configmap', 'warren-tick');
    expect(splitImage(JSON.parse(data.podTemplate).spec.containers[0].image)).toEqual(splitImage(images.warren));
  });
});

it('a release runs on external servers that an existing Secret names', async () => {
  // The servers of the manifests stand in, with a database and a virtual host that nothing has used.
  await namespace.kubectl('delete', 'deployments,networkpolicies', '--all');
  const secrets = await namespace.secrets();
  const roles = 'CREATE ROLE shared LOGIN PASSWORD $$s$$; CREATE ROLE own LOGIN PASSWORD $$o$$';
  const psql = (...args) => namespace.kubectl('exec', 'warren-postgres-0', '--', 'psql', '-At', ...args);
  await psql('-c', roles, '-c', 'CREATE DATABASE other OWNER shared', '-c', 'GRANT CREATE ON DATABASE other TO own');
  const addHost = 'rabbitmqctl add_vhost other && rabbitmqctl set_permissions -p other warren ".*" ".*" ".*"';
  await namespace.kubectl('exec', 'warren-rabbitmq-0', '--', 'sh', '-c', addHost);
  const stringData = {
    'postgres-url': 'postgres://shared:s@warren-postgres/other\n',
    'executor-url': 'postgres://own:o@warren-postgres/other',
    'rabbitmq-url': `amqp://warren:${encodeURIComponent(secrets['rabbitmq-password'])}@warren-rabbitmq/other`,
  };
  await namespace.apply({ apiVersion: 'v1', kind: 'Secret', metadata: { name: 'servers' }, stringData });

  const values = parse(documented('kubernetes.md', 'External servers'));
  values.postgres.external.serviceKeys = { executor: 'executor-url' };
  await namespace.release(values, 'other');
  await expectWebhookToRun(await namespace.connect('other-warren'));
  expect(await namespace.list('statefulsets', '--selector', 'app.kubernetes.io/instance=other')).toEqual([]);
  const owners =
    "SELECT nspname, nspowner::regrole FROM pg_namespace WHERE nspname IN ('config', 'executor') ORDER BY 1";
  expect(await psql('-c', owners, 'other')).toBe('config|shared\nexecutor|own\n');
});
