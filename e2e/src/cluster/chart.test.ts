import { parse, parseAllDocuments } from 'yaml';
import { documented } from '../test-support/commands.ts';
import { CHART, Namespace } from './test-support/namespace.ts';

let namespace;
beforeAll(async () => {
  namespace = await Namespace.create();
});
afterAll(() => namespace?.remove());

function render(values, release = 'warren') {
  namespace.write('given.yaml', JSON.stringify(values));
  return namespace.helm('template', release, CHART, '--values', 'given.yaml');
}

/** What the API server would store, by kind and then by component. A warning, such as Pod Security's, is a failure. */
async function stored(values, release?) {
  const rendered = await render(values, release);
  namespace.write('rendered.yaml', rendered);
  // A dry run makes no namespace for the objects that follow it.
  for (const document of parseAllDocuments(rendered)) {
    if (document.get('kind') === 'Namespace') await namespace.apply(document.toJS());
  }
  const dryRun = ['--dry-run=server', '--warnings-as-errors', '--output', 'json'];
  const { items } = JSON.parse(await namespace.kubectl('apply', '--filename', 'rendered.yaml', ...dryRun));
  const byKind = {};
  for (const item of items) (byKind[item.kind] ??= {})[item.metadata.labels['app.kubernetes.io/component']] = item;
  return byKind;
}

const podOf = ({ spec }) => spec.template.spec;
const envOf = (deployment) =>
  Object.fromEntries(podOf(deployment).containers[0].env.map((each) => [each.name, each.value]));
const production = () => parse(documented('kubernetes.md', 'Values'));

it('passes helm lint', async () => {
  expect(await namespace.helm('lint', '--strict', CHART)).toContain('0 chart(s) failed');
});

it('uses only the three official or own images', async () => {
  const used = new Set((await render({})).match(/(?<=\bimage"?: ").*(?=")/g));
  expect([...used].map((image) => image.split(':')[0]).sort()).toEqual(['postgres', 'rabbitmq', 'warren']);
});

it('takes the longest name of a release', async () => {
  const { StatefulSet, Namespace: made } = await stored({}, `long.${'x'.repeat(48)}`);
  // Kubernetes accepts a longer one, and then cannot make its pod.
  expect(StatefulSet.postgres.metadata.name.length).toBeLessThanOrEqual(52);
  expect(made.apps.metadata.name).toMatch(/-[0-9a-f]{8}-apps$/);
});

it.each([
  [{ replicas: 2 }, /replicas/],
  [{ defaults: { replicas: 'two' } }, /defaults.replicas/],
  [{ services: { excutor: { replicas: 2 } } }, /There is no service "excutor"/],
  [{ ingress: { enabled: true } }, /ingress.host/],
  [{ existingSecret: 'mine', adminKey: 'key' }, /Move this one to the key admin-key/],
])('refuses the values %j', (values, reason) => expect(render(values)).rejects.toThrow(reason));

it("scales and protects the services as the manual's example says", async () => {
  const { Deployment, HorizontalPodAutoscaler, PodDisruptionBudget } = await stored(production());
  expect(Deployment.api.spec.replicas).toBe(2);
  expect(Object.keys(PodDisruptionBudget)).toEqual(Object.keys(Deployment));
  expect(PodDisruptionBudget.api.spec.selector).toEqual(Deployment.api.spec.selector);
  expect(Object.values(HorizontalPodAutoscaler)).toMatchObject([
    { spec: { scaleTargetRef: { name: 'warren-executor' }, minReplicas: 2, maxReplicas: 8 } },
  ]);
  // Helm must leave the count to the autoscaler, so the API server's default shows.
  expect(Deployment.executor.spec.replicas).toBe(1);
  expect(podOf(Deployment.executor).containers[0].resources.requests).toEqual({ cpu: '500m', memory: '192Mi' });
  expect(envOf(Deployment.executor)).toMatchObject({ WARREN_MAX_ACTIVE_RUNS: '2000' });
  expect(envOf(Deployment.api)).toMatchObject({ WARREN_PUBLIC_URL: 'https://hooks.example.com' });
});

it('gives S3 to the services that use blobs, and the api a way to it', async () => {
  const values = { ...parse(documented('files.md', 'S3')), networkPolicy: { s3: [{ ports: [{ port: 443 }] }] } };
  const { Deployment, NetworkPolicy } = await stored(values);
  const using = Object.keys(Deployment).filter((name) => envOf(Deployment[name]).WARREN_S3_BUCKET === 'warren-blobs');
  expect(using).toEqual(['api', 'config', 'executor', 'trigger-ingress']);
  expect(envOf(Deployment.api)).toHaveProperty('WARREN_S3_SECRET_ACCESS_KEY');
  expect(NetworkPolicy.api.spec.egress.at(-1)).toMatchObject({ ports: [{ port: 443 }] });
});

it('lets a service turn off what the defaults turn on, and keeps settings as they are written', async () => {
  const { Deployment, PodDisruptionBudget } = await stored({
    defaults: { disruptionBudget: { enabled: true }, env: { LARGE: 10_000_000, TEXT: '$(POD_NAME) {{ x }}' } },
    services: { config: { replicas: 0, disruptionBudget: { enabled: false } } },
  });
  expect([Deployment.config.spec.replicas, PodDisruptionBudget.config]).toEqual([0, undefined]);
  expect(envOf(Deployment.api)).toMatchObject({ LARGE: '10000000', TEXT: '$$(POD_NAME) {{ x }}' });
});

it("gives the schedules' pods and the test's the pull secrets and the placement", async () => {
  const placement = { nodeSelector: { pool: 'warren' } };
  const imagePullSecrets = [{ name: 'registry' }];
  const { ConfigMap, Deployment, Pod } = await stored({ imagePullSecrets, defaults: placement });
  const pods = [JSON.parse(ConfigMap.tick.data.podTemplate).spec, Pod.test.spec, podOf(Deployment.api)];
  expect(pods).toMatchObject(Array(3).fill({ ...placement, imagePullSecrets, automountServiceAccountToken: false }));
});

describe('apps', () => {
  it("take the manual's values", async () => {
    const {
      Deployment,
      Namespace: made,
      RoleBinding,
    } = await stored(parse(documented('kubernetes.md', 'Apps and add-ons')));
    expect(made.apps.metadata.labels).toMatchObject({ 'pod-security.kubernetes.io/enforce': 'restricted' });
    expect(RoleBinding.config).toMatchObject({
      metadata: { namespace: namespace.appsName },
      subjects: [{ namespace: namespace.name }],
    });
    expect(envOf(Deployment.config)).toMatchObject({
      WARREN_APPS_NAMESPACE: namespace.appsName,
      WARREN_APPS_API_URL: `http://warren-api.${namespace.name}.svc`,
      WARREN_APPS_REGISTRY: 'registry.example.com/apps',
      WARREN_APPS_PULL_SECRETS: 'registry',
      WARREN_APPS_POD_SECURITY: 'restricted',
    });
  });

  it.each([
    [{}, 'rabbitmq:{version}-management'],
    [{ rabbitmq: { image: { repository: 'mirror/rabbitmq', tag: 'own' } } }, 'mirror/rabbitmq:own'],
    [
      { addons: { rabbitmq: { image: { tag: '{version}-management-alpine' } } } },
      'rabbitmq:{version}-management-alpine',
    ],
  ])('with %j, run add-ons on %s', async (values, image) => {
    expect(await render(values)).toContain(`value: "${image}"`);
  });

  it("are kept out of the release's namespace, and can be turned off", async () => {
    await expect(render({ apps: { namespace: namespace.name } })).rejects.toThrow("must not be the release's own");
    expect(await render({ apps: { enabled: false } })).not.toMatch(/WARREN_APPS|warren-apps/);
  });
});

it.each([
  ['triggers', undefined],
  ['all', 'warren-api'],
])('with `expose: %s`, routes the rest to %s', async (expose, rest) => {
  const { spec } = (await stored({ ingress: { ...production().ingress, expose } })).Ingress.public;
  const backendOf = (url) => spec.rules[0].http.paths.find(({ path }) => url.startsWith(path))?.backend.service.name;
  expect(spec.tls).toEqual([{ hosts: ['hooks.example.com'], secretName: 'warren-tls' }]);
  expect(['/api/webhook/1', '/api/orders/1'].map(backendOf)).toEqual(Array(2).fill('warren-trigger-ingress'));
  expect(['/api/v1/runs', '/metrics'].map(backendOf)).toEqual([rest, rest]);
  expect(backendOf('/api/v1/ai/models')).toBe(rest && 'warren-ai-gateway');
});

describe('the NetworkPolicies', () => {
  const PORTS = { postgres: 5432, rabbitmq: 5672, addon: 5672 };
  const labelled = (role) => ({ podSelector: { matchLabels: { 'app.kubernetes.io/component': role } } });

  /** Whom each kind of pod can call, by the rules at both ends. A pod without a policy is an outsider. */
  async function reach(values, outsiders) {
    const { NetworkPolicy: policies } = await stored(values);
    const names = [...Object.keys(policies), ...outsiders].sort();
    const homeOf = (name) => policies[name]?.metadata.namespace ?? namespace.name;
    const selects = (selector, label, value) =>
      (selector?.matchLabels?.[label] ?? value) === value &&
      !selector?.matchExpressions?.some(({ operator, values }) => values.includes(value) === (operator === 'NotIn'));
    // An ipBlock is for addresses outside the cluster.
    const admits = (owner, other, { namespaceSelector, podSelector, ipBlock }) =>
      !ipBlock &&
      (!podSelector?.matchLabels?.['warren.dev/worker'] || other === 'worker') &&
      selects(podSelector, 'app.kubernetes.io/component', other) &&
      (namespaceSelector
        ? selects(namespaceSelector, 'kubernetes.io/metadata.name', homeOf(other))
        : homeOf(other) === homeOf(owner));
    const allows = (owner, side, other, port) =>
      !policies[owner] ||
      (policies[owner].spec[side] ?? []).some(
        ({ ports, from, to }) =>
          ((from ?? to)?.some((peer) => admits(owner, other, peer)) ?? true) &&
          (ports?.some((each) => each.port === port) ?? true),
      );
    const connects = (from, to, port = PORTS[to] ?? 3000) =>
      from !== to && allows(from, 'egress', to, port) && allows(to, 'ingress', from, port);
    for (const { spec } of Object.values(policies)) expect(spec.policyTypes).toEqual(['Ingress', 'Egress']);
    return Object.fromEntries(names.map((from) => [from, names.filter((to) => connects(from, to)).join(' ')]));
  }

  it('allow only the calls that Warren makes', async () => {
    expect(await reach({}, ['stranger'])).toEqual({
      api: 'ai-gateway app rabbitmq trigger-ingress',
      app: 'addon api',
      addon: '',
      config: 'ai-gateway api postgres rabbitmq stranger trigger-ingress',
      'ai-gateway': 'api postgres rabbitmq stranger trigger-ingress',
      executor: 'addon ai-gateway api postgres rabbitmq stranger trigger-ingress',
      scheduler: 'postgres rabbitmq',
      'trigger-ingress': 'addon ai-gateway api postgres rabbitmq stranger',
      tick: 'scheduler',
      test: 'api',
      postgres: '',
      rabbitmq: '',
      stranger: 'ai-gateway api trigger-ingress',
    });
  });

  it('let a labelled worker reach the broker', async () => {
    expect((await reach({}, ['worker'])).worker).toBe('ai-gateway api rabbitmq trigger-ingress');
  });

  it('let in only the clients and the monitoring that are named', async () => {
    const networkPolicy = { clients: [labelled('gateway')], monitoring: [labelled('prometheus')] };
    expect(await reach({ networkPolicy }, ['gateway', 'prometheus', 'stranger'])).toMatchObject({
      api: 'ai-gateway app rabbitmq trigger-ingress',
      test: 'api',
      app: 'addon api',
      gateway: 'ai-gateway api prometheus stranger trigger-ingress',
      prometheus: 'ai-gateway api config executor gateway scheduler stranger trigger-ingress',
      stranger: 'gateway prometheus',
    });
  });

  it('lead to an external server only from the services that use it', async () => {
    const values = {
      postgres: { external: { existingSecret: 'servers' } },
      networkPolicy: { externalServers: [{ ports: [{ port: 5432 }] }] },
    };
    expect(await reach(values, ['postgres'])).toMatchObject({
      api: 'ai-gateway app rabbitmq trigger-ingress',
      scheduler: 'postgres rabbitmq',
    });
  });
});

it("hands the Prometheus Operator and Grafana the shipped files, by the manual's values", async () => {
  const rendered = await render(parse(documented('monitoring.md', 'Alerts and the dashboard')));
  const objects = parseAllDocuments(rendered).map((document) => document.toJS());
  const [monitor, rule, dashboard] = ['metrics', 'alerts', 'dashboard'].map((name) =>
    objects.find((object) => object?.metadata.name === `warren-${name}`),
  );
  expect(monitor.spec.selector.matchExpressions[0].values).toContain('executor');
  expect(rule.metadata.labels.release).toBe('kube-prometheus-stack');
  expect(rule.spec.groups[0].rules[0].annotations.summary).toContain('{{ $labels.type }}');
  expect(dashboard.metadata.labels.grafana_dashboard).toBe('1');
  expect(JSON.parse(dashboard.data['warren.json']).uid).toBe('warren');
});
