import { eventually } from '@warren/testing';
import { chat, deliver, known, postForm } from './fixture.ts';

/** Longer than the rest of the recording takes, and so over whenever the fixture is opened. */
const PAUSE_SECONDS = 30;

const set = (id, values, more = {}) => ({ id, type: 'set', config: { values }, ...more });
const reply = (body) => ({ id: 'reply', type: 'webhook-response', config: { body } });

/** A client that throws at any refusal. */
export function clientOf(stack) {
  async function call(method, path, body = undefined) {
    const answer = await stack.api(method, path, body);
    if (answer.status >= 300) throw new Error(`${method} ${path} got ${answer.status}: ${answer.text}`);
    return answer.body;
  }
  const deploy = async (name, nodes, trigger = { type: 'manual' }, more = {}) =>
    (await stack.deploy({ name, trigger, nodes, ...more })).id;
  const start = async (id, input = {}) => (await call('POST', `/workflows/${id}/runs`, { input })).runId;
  async function reach(status, runId) {
    await eventually(
      async () => {
        const run = await call('GET', `/runs/${runId}`);
        if (run.status !== status) throw new Error(`${run.workflowName} is ${run.status}: ${run.error?.message}`);
      },
      { timeoutMs: 60_000 },
    );
    return runId;
  }
  return { stack, call, deploy, start, reach };
}

export async function addAccess({ stack, call }) {
  await call('PUT', '/secrets/SIGNING', { value: 'replaced' });
  await call('PUT', '/secrets/SIGNING', { value: known.signingSecret });
  await call('PUT', '/variables/REGION', { value: 'Tromsø' });
  for (const path of ['/secrets/GONE', '/variables/GONE']) {
    await call('PUT', path, { value: 'deleted' });
    await call('DELETE', path);
  }
  await call('POST', '/organisations', { name: 'Other', ownerEmail: 'other@example.com' });
  await call('DELETE', `/users/${(await call('POST', '/users', { email: 'gone@example.com', role: 'user' })).id}`);
  const { email, password } = known.user;
  const user = await call('POST', '/users', { email, role: 'viewer' });
  await call('PATCH', `/users/${user.id}`, { role: 'admin' });
  const link = new URL((await call('POST', `/users/${user.id}/password-link`)).url);
  await postForm(stack, link.pathname + link.search, { password, again: password });
  const key = await call('POST', '/keys', { name: 'caller' });
  await call('PUT', `/keys/${key.id}/limits`, { tokensTotal: 1000 });
  const revoked = await call('POST', '/keys', { name: 'revoked' });
  await call('DELETE', `/keys/${revoked.id}`);
  return { key: key.key, keyId: key.id, revokedKey: revoked.key };
}

export async function addAppAndAddon({ call }, target) {
  await call('POST', '/addons', {
    label: 'Shop',
    connectionString: 'postgres://shop:throwaway-password@127.0.0.1/shop',
    check: false,
  });
  await call('PATCH', '/addons/Shop', { description: 'Orders' });
  const { manifest } = await call('POST', '/apps/read-files', { manifest: 'name: board\ntype: nodejs\nport: 8080' });
  const { runId } = await call('POST', '/apps/local-runs', { name: 'board', manifest, target });
  await call('PATCH', '/apps/board', {
    variables: { TITLE: 'Board' },
    secrets: { TOKEN: 'throwaway' },
    bind: ['Shop'],
  });
  await call('DELETE', `/apps/board/local-runs/${runId}`);
}

export async function addAgentRun({ call, deploy, start, reach }, model) {
  await deploy('double', [set('twice', '{{ trigger.n | times: 2 }}')], undefined, { tool: true });
  await call('PUT', '/llm-configs/main', { provider: 'openai', model: 'small', baseUrl: model.baseUrl });
  await call('PUT', '/teams/sums', { llm: 'main' });
  await call('PUT', '/agents/adder', { team: 'sums', instructions: 'Be exact.', tools: ['double'] });
  model.answer(({ messages }) =>
    messages.at(-1).role === 'tool' ? { text: '42' } : { toolCalls: [{ name: 'double', arguments: { n: 21 } }] },
  );
  const ask = await deploy('ask', [{ id: 'ai', type: 'agent', config: { agent: 'adder', prompt: 'Twice 21?' } }]);
  await reach('succeeded', await start(ask));
  await eventually(async () => {
    if ((await call('GET', '/usage')).items[0]?.requests !== 2) throw new Error('The usage is not counted yet.');
  });
}

export async function addTriggeredRuns({ stack, call, deploy, reach }, key) {
  const webhook = { type: 'webhook', config: { secret: '{{ secrets.SIGNING }}' } };
  await deploy('orders', [set('first', 1)], webhook);
  const nodes = [
    { id: 'large', type: 'conditional', config: { if: '{{ trigger.body.order > 100 }}' } },
    set('small', null, { after: 'large.false' }),
    { id: 'each', type: 'loop', after: 'large.true', config: { items: [1, 2] }, nodes: [set('line', '{{ item }}')] },
    set('order', { body: '{{ trigger.body }}', region: '{{ vars.REGION }}', masked: '{{ secrets.SIGNING }}' }),
  ];
  const orders = await deploy('orders', nodes, webhook);
  const deliveredRun = await reach('succeeded', await deliver(stack, orders, 'delivered'));
  await deliver(stack, orders, 'delivered');

  const formFields = [{ name: 'file', type: 'file' }];
  const form = await deploy('upload', [reply('Thanks')], {
    type: 'form',
    config: { enableCaptcha: false, formFields },
  });
  const body = new FormData();
  body.set('file', new File([known.upload], 'note.txt'));
  const { runId } = await (await fetch(`${stack.url}/forms/${form}`, { method: 'POST', body })).json();
  const [{ url }] = (await call('GET', `/runs/${await reach('succeeded', runId)}/steps/trigger`)).output.files;

  const parrot = await deploy('parrot', [reply({ heard: '{{ trigger.history | size }}' })], { type: 'chat' });
  await chat(stack, parrot, key);

  // It has no slot for centuries, so time adds no run.
  const config = { schedule: 'every day at 9am', timezone: 'Europe/Oslo', startDate: '2999-01-01' };
  const report = await deploy('report', [set('day', '{{ trigger.local_time }}')], { type: 'schedule', config });
  const schedule = await eventually(async () => (await call('GET', `/schedules?workflow=${report}`)).items[0].id);
  for (const action of ['disable', 'enable']) await call('POST', `/schedules/${schedule}/${action}`);
  const { runIds } = await call('POST', `/schedules/${schedule}/backfill`, { from: '2026-01-05', to: '2026-01-05' });
  await reach('succeeded', runIds[0]);

  await call('POST', `/workflows/${await deploy('disabled', [])}/disable`);
  await call('DELETE', `/workflows/${await deploy('deleted', [])}`);
  return { orders, parrot, schedule, deliveredRun, filePath: new URL(url).pathname };
}

const approval = (expiresInSeconds) => [
  { id: 'ask', type: 'approval', config: { expiresInSeconds } },
  set('end', '{{ ask.decision }}', { after: ['ask.approved', 'ask.expired'] }),
];
const YEAR_IN_SECONDS = 365 * 86_400;

export async function addEndedRuns({ call, deploy, start, reach }) {
  const retry = { attempts: 2, backoffMs: 1 };
  const failing = await deploy('failing', [{ id: 'stop', type: 'fail', retry, config: { code: 'OutOfStock' } }]);
  const failed = await reach('failed', await start(failing));
  await call('POST', `/runs/${failed}/retry`);
  await reach('failed', failed);
  await reach('failed', (await call('POST', `/runs/${failed}/rerun`)).runId);

  const refund = await deploy('refund', approval(YEAR_IN_SECONDS));
  const approved = await reach('waiting', await start(refund));
  const [{ id }] = (await call('GET', `/approvals?run=${approved}`)).items;
  await call('POST', `/approvals/${id}/approve`, { comment: 'Fine.' });
  await reach('succeeded', approved);
  const cancelled = await reach('waiting', await start(refund));
  await call('POST', `/runs/${cancelled}/cancel`);
  await reach('cancelled', cancelled);
  return { refund };
}

export async function addWaitingRuns({ call, deploy, start, reach }, refund) {
  const askingRun = await reach('waiting', await start(refund));
  const [{ id, expiresAt }] = (await call('GET', `/approvals?run=${askingRun}`)).items;
  const pause = [{ id: 'pause', type: 'wait', config: { seconds: PAUSE_SECONDS } }, set('end', '{{ trigger.word }}')];
  const paused = await deploy('paused', pause, undefined, { maxConcurrent: 1 });
  const parent = await deploy('parent', [
    { id: 'child', type: 'sub-workflow', config: { workflow: 'paused', input: { word: 'child' } } },
    set('end', '{{ child.output }}'),
  ]);
  const brief = await deploy('brief', approval(PAUSE_SECONDS));
  // The waiting runs must stay on the version that they started with.
  const waitingRuns = {
    child: await reach('waiting', await start(parent)),
    expired: await reach('waiting', await start(brief)),
  };
  await deploy('paused', [set('end', '{{ trigger.word }}')], undefined, { maxConcurrent: 1 });
  waitingRuns.queued = await reach('queued', await start(paused, { word: 'queued' }));
  return { askingRun, approval: { id, expiresAt }, waitingRuns };
}
