import * as rpc from '@warren/contracts';
import { actor, AT, ID, startApi } from '../test-support/api.ts';
import { routes } from './routes.ts';

const started = [];
async function start(env?) {
  started.push(await startApi({ env }));
  return started.at(-1);
}
afterEach(() => Promise.all(started.splice(0).map(({ stop }) => stop())));

const page = { limit: 50 };
const publicOrigin = expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+$/);
const source = { publicOrigin, name: 'a', manifest: rpc.appManifestSchema.parse({}), dotenv: {}, addons: [] };
const values = { variables: {}, secrets: {} };
const workflow = {
  id: ID,
  name: 'w',
  version: 1,
  enabled: true,
  triggerType: 'rest-api',
  promptForTaskDescription: false,
  createdAt: AT,
  updatedAt: AT,
};
const stored = { ...workflow, path: '/api/orders' };
const plainAgent = {
  team: null,
  llm: null,
  instructions: '',
  tools: [],
  maxTurns: 10,
  temperature: null,
  maxTokens: null,
};

const cases = [
  ['POST /workflows', 'deployWorkflow', { source: '{"name":"w"}' }, { name: 'w' }],
  ['POST /workflows/validate', 'validateWorkflow', { source: '{"name":"w"}' }, { name: 'w' }],
  [`POST /workflows/${ID}/rollback`, 'rollBackWorkflow', { workflowId: ID, version: 1 }, { version: 1 }],
  ['POST /runs/test', 'startTestRun', { source: 'name: w', input: {} }, { source: 'name: w' }],
  ['GET /workflows?name=a%20%26+b', 'listWorkflows', { ...page, name: 'a & b' }],
  [`GET /workflows/${ID}?version=2`, 'getWorkflow', { workflowId: ID, version: 2 }],
  [`DELETE /workflows/${ID}`, 'deleteWorkflow', { workflowId: ID }],
  [`GET /workflows/${ID}/versions`, 'listWorkflowVersions', { ...page, workflowId: ID }],
  [`POST /workflows/${ID}/enable`, 'setWorkflowEnabled', { workflowId: ID, enabled: true }],
  [`POST /workflows/${ID}/disable`, 'setWorkflowEnabled', { workflowId: ID, enabled: false }],
  [
    `GET /workflows/${ID}/deliveries?outcome=refused`,
    'listDeliveries',
    { ...page, workflowId: ID, outcome: 'refused' },
  ],
  [`GET /workflows/${ID}/health`, 'getTriggerHealth', { workflowId: ID }],
  [`POST /workflows/${ID}/runs`, 'startRun', { workflowId: ID, input: {} }],
  ['GET /node-types', 'listNodeTypes', {}],
  [`GET /runs?workflow=${ID}&status=&limit=500&cursor=c`, 'listRuns', { workflow: ID, limit: 500, cursor: 'c' }],
  [`GET /runs/${ID.toUpperCase()}/`, 'getRun', { runId: ID }],
  [`GET /runs/${ID}/events`, 'listRunEvents', { ...page, runId: ID }],
  ['GET /runs/figures?buckets=7', 'getRunFigures', { buckets: 7 }],
  [`GET /runs/${ID}/timeline`, 'getRunTimeline', { ...page, runId: ID }],
  [`GET /runs/${ID}/outline?at=3`, 'getRunOutline', { runId: ID, at: 3 }],
  [`GET /runs/${ID}/steps/each%5B3%5D.call`, 'getRunStep', { runId: ID, step: 'each[3].call' }],
  [`GET /runs/${ID}/steps/a/input`, 'getStepInput', { runId: ID, step: 'a' }],
  [`POST /runs/${ID}/rerun`, 'rerun', { runId: ID, from: 'a' }, { from: 'a' }],
  [`GET /workflows/${ID}/deliveries/${ID}/content`, 'getDeliveryContent', { workflowId: ID, deliveryId: ID }],
  [`POST /workflows/${ID}/deliveries/${ID}/replay`, 'replayDelivery', { workflowId: ID, deliveryId: ID }],
  [`POST /runs/${ID}/cancel`, 'cancelRun', { runId: ID }],
  [`POST /runs/${ID}/retry`, 'retryRun', { runId: ID }],
  [`GET /approvals?run=${ID}`, 'listApprovals', { ...page, run: ID }],
  [`POST /approvals/${ID}/approve`, 'decideApproval', { approvalId: ID, decision: 'approved', comment: '' }],
  [
    `POST /approvals/${ID}/reject`,
    'decideApproval',
    { approvalId: ID, decision: 'rejected', comment: 'c' },
    { comment: 'c' },
  ],
  ['POST /schedules/preview', 'previewSchedule', { schedule: 's', timezone: 'UTC', count: 5 }, { schedule: 's' }],
  [`GET /schedules?workflow=${ID}`, 'listSchedules', { ...page, workflow: ID }],
  [`GET /schedules/${ID}`, 'getSchedule', { scheduleId: ID }],
  [`GET /schedules/${ID}/firings`, 'listScheduleFirings', { ...page, scheduleId: ID }],
  [`POST /schedules/${ID}/enable`, 'setScheduleEnabled', { scheduleId: ID, enabled: true }],
  [`POST /schedules/${ID}/disable`, 'setScheduleEnabled', { scheduleId: ID, enabled: false }],
  [`POST /schedules/${ID}/fire`, 'fireSchedule', { scheduleId: ID }],
  [
    `POST /schedules/${ID}/backfill`,
    'backfillSchedule',
    { scheduleId: ID, from: 'a', to: 'b' },
    { from: 'a', to: 'b' },
  ],
  ['GET /llm-configs', 'listLlmConfigs', page],
  ['GET /llm-configs/meta-llama%2FLlama-3', 'getLlmConfig', { name: 'meta-llama/Llama-3' }],
  [
    'PUT /llm-configs/llama3:8b',
    'putLlmConfig',
    {
      name: 'llama3:8b',
      model: 'm',
      passthrough: false,
      timeoutSeconds: 120,
      retries: 2,
      fallbacks: [],
      logPrompts: false,
    },
    { model: 'm' },
  ],
  ['DELETE /llm-configs/gpt-4.1', 'deleteLlmConfig', { name: 'gpt-4.1' }],
  ['GET /teams', 'listTeams', page],
  ['GET /teams/First%20line', 'getTeam', { name: 'First line' }],
  ['PUT /teams/t', 'putTeam', { name: 't', llm: null }],
  ['DELETE /teams/t', 'deleteTeam', { name: 't' }],
  ['GET /agents?team=t', 'listAgents', { ...page, team: 't' }],
  ['GET /agents/a', 'getAgent', { name: 'a' }],
  [
    'PUT /agents/a',
    'putAgent',
    { ...plainAgent, name: 'a', compaction: { preset: 'careful' } },
    { compaction: 'careful' },
  ],
  ['DELETE /agents/a', 'deleteAgent', { name: 'a' }],
  ['GET /usage?groupBy=day,model', 'listUsage', { ...page, groupBy: ['day', 'model'] }],
  [`GET /keys/${ID}/limits`, 'getKeyLimits', { keyId: ID }],
  [
    `PUT /keys/${ID}/limits`,
    'putKeyLimits',
    { ...rpc.aiLimitsSchema.parse({}), keyId: ID, tokensPerDay: 5 },
    { tokensPerDay: 5 },
  ],
  [`DELETE /keys/${ID}/limits`, 'deleteKeyLimits', { keyId: ID }],
  [`GET /usage/prompts?run=${ID}`, 'listPrompts', { ...page, run: ID }],
  ['DELETE /usage/prompts?model=m', 'deletePrompts', { model: 'm' }],
  ['GET /secrets', 'listSecrets', page],
  ['PUT /secrets/rotate', 'putSecret', { name: 'rotate', value: 'v' }, { value: 'v' }],
  ['DELETE /secrets/A', 'deleteSecret', { name: 'A' }],
  ['POST /secrets/rotate/generate', 'generateSecret', { name: 'rotate' }],
  ['POST /secrets/rotate', 'rotateSecrets', {}],
  ['GET /variables', 'listVariables', page],
  ['GET /variables/A', 'getVariable', { name: 'A' }],
  ['PUT /variables/A', 'putVariable', { name: 'A', value: '' }, { value: '' }],
  ['DELETE /variables/A', 'deleteVariable', { name: 'A' }],
  ['GET /me', 'describeActor', {}],
  ['GET /keys', 'listKeys', page],
  ['POST /keys', 'createKey', { name: 'k', expiresAt: AT }, { name: 'k', expiresAt: '2030-01-01' }],
  [`DELETE /keys/${ID}`, 'revokeKey', { keyId: ID }],
  ['GET /users', 'listUsers', page],
  ['POST /users', 'addUser', { email: 'a@b', role: 'user' }, { email: 'a@b', role: 'user' }],
  [`GET /users/${ID}`, 'getUser', { userId: ID }],
  [`PATCH /users/${ID}`, 'changeUser', { userId: ID, name: null }, { name: null }],
  [`DELETE /users/${ID}`, 'removeUser', { userId: ID }],
  ['GET /organisations', 'listOrganisations', page],
  ['POST /organisations', 'createOrganisation', { name: 'o', ownerEmail: 'a@b' }, { name: 'o', ownerEmail: 'a@b' }],
  ['PUT /me/password', 'setPassword', { password: 'long enough now' }, { password: 'long enough now' }],
  [`POST /users/${ID}/password-link`, 'createPasswordLink', { userId: ID }],
  [`DELETE /users/${ID}/password`, 'removePassword', { userId: ID }],
  ['GET /sessions', 'listSessions', page],
  [`DELETE /sessions/${ID}`, 'revokeSession', { sessionId: ID }],
  ['GET /workers/credentials', 'listWorkerCredentials', page],
  ['POST /workers/credentials', 'createWorkerCredential', { name: 'billing' }, { name: 'billing' }],
  [`DELETE /workers/credentials/${ID}`, 'revokeWorkerCredential', { credentialId: ID }],
  ['GET /audit', 'listAuditEntries', page],
  ['GET /addons', 'listAddons', page],
  ['POST /addons', 'createAddon', { label: 'a', version: '4.0', check: true }, { label: 'a', version: 4 }],
  ['GET /addons/a%20%2F%20b', 'getAddon', { addon: 'a / b' }],
  ['PATCH /addons/a', 'updateAddon', { addon: 'a', backups: null, check: true }, { backups: null }],
  ['DELETE /addons/a', 'deleteAddon', { addon: 'a' }],
  ['POST /addons/a/start', 'switchAddon', { addon: 'a', isOn: true }],
  ['POST /addons/a/stop', 'switchAddon', { addon: 'a', isOn: false }],
  ['POST /addons/a/connection', 'showAddonConnection', { addon: 'a' }],
  ['GET /addons/a/logs?lines=5&previous=true', 'readAddonLogs', { addon: 'a', lines: 5, previous: true }],
  ['GET /addons/a/metrics', 'measureAddon', { addon: 'a' }],
  ['GET /addons/a/backups', 'listAddonBackups', { ...page, addon: 'a' }],
  ['POST /addons/a/backups', 'backUpAddon', { addon: 'a' }],
  ['POST /addons/a/backups/latest/restore', 'restoreAddonBackup', { addon: 'a', backup: 'latest' }],
  ['DELETE /addons/a/backups/latest', 'deleteAddonBackup', { addon: 'a', backup: 'latest' }],
  ['GET /app-platform', 'getAppPlatform', {}],
  ['GET /apps', 'listApps', page],
  ['POST /apps', 'deployApp', { ...source, ...values, image: 'a:1' }, { name: 'a', manifest: {}, image: 'a:1' }],
  ['POST /apps/read-files', 'readAppFiles', { manifest: 'port: 80', dotenv: '' }, { manifest: 'port: 80' }],
  ['POST /apps/preview', 'previewApp', { ...source, ...values }, { name: 'a', manifest: {} }],
  ['GET /apps/a%2Fb', 'getApp', { app: 'a/b' }],
  ['PATCH /apps/a', 'changeApp', { app: 'a', ...values, unset: ['A'], bind: [], unbind: [] }, { unset: ['A'] }],
  ['DELETE /apps/preview', 'deleteApp', { app: 'preview' }],
  ['POST /apps/preview/redeploy', 'redeployApp', { app: 'preview', publicOrigin }],
  ['POST /apps/a/rollback', 'rollBackApp', { app: 'a', publicOrigin, revision: 2 }, { revision: 2 }],
  ['GET /apps/a/pods', 'listAppPods', { app: 'a' }],
  ['GET /apps/a/logs?tail=5', 'readAppLogs', { app: 'a', tail: 5 }],
  [
    'POST /apps/local-runs',
    'startLocalRun',
    { ...source, target: 'http://a' },
    { name: 'a', manifest: {}, target: 'http://a/' },
  ],
  [`PUT /apps/a/local-runs/${ID}`, 'renewLocalRun', { app: 'a', runId: ID }],
  [`DELETE /apps/a/local-runs/${ID}`, 'endLocalRun', { app: 'a', runId: ID }],
];

it('needs a key on every route, and passes each request and refusal on', async () => {
  const api = await start();
  const calls = {};
  for (const name of new Set(cases.map(([, name]) => name))) {
    calls[name] = await api.standIn(rpc[name], () => Promise.reject(new rpc.Refusal('Conflict', name)));
  }
  expect(cases).toHaveLength(routes.length);
  for (const [line, name, fields, given] of cases) {
    const [method, path] = line.split(' ');
    const body = JSON.stringify(given);
    const stranger = await api.call(method, path, { body, headers: { 'x-api-key': 'wrong' } });
    const { status, json } = await api.call(method, path, { body, headers: { 'x-request-id': 'r1' } });
    expect([line, stranger.status, status, json.detail]).toEqual([line, 401, 409, name]);
    expect(calls[name].splice(0)).toEqual([{ ...fields, actor, requestId: 'r1' }]);
  }
});

it('answers 201 for a new workflow, 200 for a new version, and 204 for a deletion', async () => {
  const api = await start();
  let version = 0;
  await api.standIn(rpc.deployWorkflow, () => ({ ...stored, version: ++version, secret: 's', warnings: [] }));
  await api.standIn(rpc.deleteWorkflow, {});
  const first = await api.call('POST', '/workflows', { body: 'name: w' });
  expect(first).toMatchObject({ status: 201, headers: { 'cache-control': 'no-store' } });
  expect(first.json).toEqual({ ...workflow, url: `${api.url}/api/orders`, secret: 's', warnings: [] });
  expect((await api.call('POST', '/workflows', { body: 'name: w' })).status).toBe(200);
  expect(await api.call('DELETE', `/workflows/${ID}`)).toMatchObject({ status: 204, text: '' });
});

it('starts a run under its Idempotency-Key, and keeps awkward values both ways', async () => {
  const api = await start();
  const calls = await api.standIn(rpc.startRun, { runId: ID });
  const event = () => ({ version: 1, type: 'RunStarted', at: AT, data: calls[0].input });
  await api.standIn(rpc.listRunEvents, () => ({ items: [event()], next: null }));
  const input = String.raw`{"id":9007199254740993,"s":"x\u0000\ud83d","__proto__":{"a":1}}`;
  const options = { body: `{"input":${input}}`, headers: { 'idempotency-key': 'once' } };
  expect(await api.call('POST', `/workflows/${ID}/runs`, options)).toMatchObject({ status: 202, json: { runId: ID } });
  expect(calls).toMatchObject([{ idempotencyKey: 'once' }]);
  expect((await api.call('GET', `/runs/${ID}/events`)).text).toContain(input);
});

const proxied = { host: 'inner:81', 'x-forwarded-host': 'outer.example, inner', 'x-forwarded-proto': 'https' };

it.each([
  [{}, 'http://inner:81'],
  [{ WARREN_TRUSTED_PROXIES: '127.0.0.1' }, 'https://outer.example'],
  [{ WARREN_PUBLIC_URL: 'https://example.com/warren/' }, 'https://example.com/warren'],
])('with %j, puts triggers under %s', async (env, origin) => {
  const api = await start(env);
  await api.standIn(rpc.listWorkflows, { items: [stored, { ...stored, path: null }], next: null });
  const { json } = await api.call('GET', '/workflows', { headers: proxied });
  expect(json.items.map(({ url }) => url)).toEqual([`${origin}/api/orders`, null]);
});
