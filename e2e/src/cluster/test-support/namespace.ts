import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { eventually, stackClient } from '@warren/testing';
import { ROOT, run, runScript } from '../../test-support/commands.ts';
import { images } from '../../test-support/deployed.ts';

export const CHART = 'deploy/helm/warren';
export const patiently = (check) => eventually(check, { timeoutMs: 180_000, everyMs: 1000 });

export function splitImage(image) {
  const [, repository, tag = 'latest'] = /^(.+?)(?::([\w.-]+))?$/.exec(image);
  return { repository, tag };
}

/** Helm's own variables could name another cluster. */
const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('HELM_')));

/**
 * A new namespace at the `restricted` level, and a folder in which the manual's commands work on it: that has `deploy/`,
 * a `values.yaml` with the test's images, and a kubeconfig that knows no other cluster.
 */
export class Namespace {
  name = `warren-test-${randomBytes(4).toString('hex')}`;
  /** Where the release `warren` runs apps and add-ons. */
  appsName = `${this.name}-warren-apps`;
  folder = mkdtempSync(path.join(tmpdir(), 'warren-cluster-'));
  #options = { cwd: this.folder, env: { ...inherited, KUBECONFIG: path.join(this.folder, 'kubeconfig') } };
  #children = [];

  static async create() {
    const namespace = new Namespace();
    const { name, folder } = namespace;
    const view = ['config', 'view', '--minify', '--flatten', '--kubeconfig', process.env.WARREN_TEST_KUBECONFIG];
    namespace.write('kubeconfig', await run('kubectl', view));
    await namespace.kubectl('config', 'set-context', '--current', '--namespace', name);
    const labels = { 'pod-security.kubernetes.io/enforce': 'restricted' };
    await namespace.apply({ apiVersion: 'v1', kind: 'Namespace', metadata: { name, labels } });

    cpSync(path.join(ROOT, 'deploy'), path.join(folder, 'deploy'), { recursive: true });
    const imageOf = (image) => (image ? { image: splitImage(image) } : {});
    const values = {
      ...imageOf(images.warren),
      postgres: imageOf(images.postgres),
      rabbitmq: imageOf(images.rabbitmq),
    };
    namespace.write('values.yaml', JSON.stringify(values));
    return namespace;
  }

  kubectl = (...args) => run('kubectl', args, this.#options);
  helm = (...args) => run('helm', args, this.#options);
  script = (text) => this.#explaining(runScript(text, this.#options));
  get = async (...args) => JSON.parse(await this.kubectl('get', ...args, '--output', 'json'));
  list = async (...args) => (await this.get(...args)).items;
  feed = (input, ...args) => run('kubectl', args, { ...this.#options, input });
  apply = (object) => this.feed(JSON.stringify(object), 'apply', '--filename', '-');
  write = (file, text) => writeFileSync(path.join(this.folder, file), text, { mode: 0o600 });

  /** A kubectl that runs until it ends or the namespace is removed. */
  spawn(...args) {
    const child = spawn('kubectl', args, this.#options);
    this.#children.push(child);
    return child;
  }

  /** Installs or upgrades, and waits until only the new pods are left. */
  async release(values = {}, name = 'warren') {
    this.write('more-values.yaml', JSON.stringify(values));
    const files = ['--values', 'values.yaml', '--values', 'more-values.yaml'];
    const notes = await this.#explaining(this.helm('upgrade', '--install', name, CHART, ...files, '--wait'));
    await this.settled();
    return notes;
  }

  /** Resolves once every Deployment and StatefulSet has just the pods that it wants, and they are ready. */
  settled() {
    const isSettled = ({ kind, metadata, spec, status }) =>
      kind === 'Pod'
        ? !metadata.deletionTimestamp && status.containerStatuses?.every(({ ready }) => ready)
        : status.observedGeneration === metadata.generation &&
          [status.replicas, status.updatedReplicas, status.readyReplicas].every((count = 0) => count === spec.replicas);
    const selector = 'app.kubernetes.io/name=warren,app.kubernetes.io/component notin (tick,test)';
    return this.#explaining(
      patiently(async () => {
        const objects = await this.list('deployments,statefulsets,pods', '--selector', selector);
        const unsettled = objects.filter((each) => !isSettled(each)).map(({ metadata }) => metadata.name);
        assert.ok(unsettled.length === 0, `Not settled: ${unsettled.join(', ')}`);
      }),
    );
  }

  async secrets(name = 'warren-secrets') {
    const { data } = await this.get('secret', name);
    return Object.fromEntries(
      Object.entries(data).map(([key, value]) => [key, Buffer.from(value, 'base64').toString()]),
    );
  }

  /** A client of a Warren whose every route works. It is tied to one pod of the api, so connect again after an upgrade. */
  async connect(name = 'warren') {
    const forward = this.spawn('port-forward', `service/${name}-api`, ':80');
    let printed = '';
    for (const stream of [forward.stdout, forward.stderr]) stream.on('data', (chunk) => (printed += chunk));
    const address = /127\.0\.0\.1:\d+/;
    await patiently(() => assert.match(printed, address));
    const url = `http://${address.exec(printed)[0]}`;
    await patiently(async () => assert.equal(await (await fetch(`${url}/readyz`)).text(), '{"status":"ready"}'));
    return { url, ...stackClient(url, (await this.secrets(`${name}-secrets`))['admin-key']) };
  }

  async remove() {
    for (const child of this.#children) child.kill();
    // The wait frees the node for the next suite.
    const remove = (...which) => this.kubectl('delete', 'namespace', ...which, '--ignore-not-found', '--timeout', '3m');
    await Promise.all([remove(this.name), remove('--selector', `warren.dev/release-namespace=${this.name}`)]);
    rmSync(this.folder, { recursive: true });
  }

  /** The namespace is gone by the time that anyone reads a failure, so the error carries its state. */
  async #explaining(work) {
    try {
      return await work;
    } catch (error) {
      const state = await Promise.allSettled([
        this.kubectl('get', 'pods'),
        this.kubectl('events', '--types', 'Warning'),
        this.kubectl(
          'logs',
          '--selector',
          'app.kubernetes.io/name=warren',
          '--prefix',
          '--tail',
          '8',
          '--ignore-errors',
        ),
      ]);
      throw new Error([error.message, ...state.map(({ value }) => value)].join('\n'), { cause: error });
    }
  }
}
