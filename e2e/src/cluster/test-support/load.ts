import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { deployWebhook, images } from '../../test-support/deployed.ts';
import { patiently } from './namespace.ts';

const SENDER = readFileSync(new URL('sender.js', import.meta.url), 'utf8');

const senderPod = {
  apiVersion: 'v1',
  kind: 'Pod',
  metadata: { name: 'sender' },
  spec: {
    terminationGracePeriodSeconds: 1,
    securityContext: { runAsNonRoot: true, seccompProfile: { type: 'RuntimeDefault' } },
    containers: [
      {
        name: 'sender',
        image: images.warren,
        command: ['sleep', 'infinity'],
        resources: { requests: { cpu: '50m' } },
        securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: ['ALL'] } },
      },
    ],
  },
};

async function runsOf(warren, workflowId, cursor?) {
  const query = new URLSearchParams({ workflow: workflowId, limit: '500', ...(cursor && { cursor }) });
  const { items, next } = (await warren.api('GET', `/runs?${query}`)).body;
  return next ? [...items, ...(await runsOf(warren, workflowId, next))] : items;
}

/** Steady deliveries to a new webhook, from inside the cluster. Resolves once some have been accepted. */
export async function startLoad(namespace) {
  const { id, secret } = await deployWebhook(await namespace.connect());
  await namespace.apply(senderPod);
  await namespace.kubectl('wait', '--for', 'condition=Ready', 'pod/sender', '--timeout', '3m');
  const command = ['node', '--input-type=module', '--eval', SENDER, `http://warren-api/api/webhook/${id}`, secret];
  const sender = namespace.spawn('exec', '--stdin', 'sender', '--', ...command);
  const ended = once(sender, 'close');
  const answers = [];
  createInterface(sender.stdout).on('line', (line) => answers.push(JSON.parse(line)));
  const accepted = () => answers.filter(({ status }) => status === 202);

  const load = {
    refused: () => answers.filter(({ status }) => status !== 202),

    async acceptMore() {
      const before = accepted().length;
      await patiently(() => expect(accepted().length).toBeGreaterThan(before + 20));
    },

    /** Ends the load. The runs must then be the accepted deliveries: none lost, none doubled, and all succeeded. */
    async expectOneRunEach() {
      await load.acceptMore();
      sender.stdin.end();
      expect(await ended).toEqual([0, null]);
      const warren = await namespace.connect();
      const wanted = accepted().map(({ runId }) => `${runId} succeeded`);
      await patiently(async () => {
        const runs = await runsOf(warren, id);
        expect(runs.map((run) => `${run.id} ${run.status}`).sort()).toEqual(wanted.sort());
      });
    },

    [Symbol.dispose]: () => sender.stdin.end(),
  };
  await load.acceptMore();
  return load;
}
