import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { eventually, startHttpServer } from '@warren/testing';
import { startOpenAi } from '@warren/testing/peers/ai';
import { describeWithOwnRabbitmq, startOwnRabbitmq } from '@warren/testing/peers/rabbitmq';
import { describeConsole } from '../test-support/console.ts';
import { backdateUsage, fillCatalogue } from './test-support/catalogue.ts';

const TEAM = 'Support / EU';
const MANIFEST = `name: Shop
env:
  - name: LOG_LEVEL
    value: info
    description: debug, info or warn
  - name: SIGNING_KEY
    secret: true
    required: true
  - name: BANNER
`;
const SIGNING_KEY = 'first line of the key\nsecond line';

let folder;
const clusterFile = () => path.join(folder, 'cluster');
async function stackOptions() {
  folder = await mkdtemp(path.join(tmpdir(), 'warren-cluster-'));
  const preload = new URL('test-support/memory-cluster.ts', import.meta.url).href;
  const NODE_OPTIONS = `--experimental-transform-types --disable-warning=ExperimentalWarning --import ${preload}`;
  return { env: { NODE_OPTIONS, TEST_CLUSTER_FILE: clusterFile() } };
}

function suite(ui) {
  let provider, pod;
  const read = async (route) => (await ui.stack.api('GET', route)).body;
  const role = (kind, name, within = ui.page) => within.getByRole(kind, { name, exact: typeof name === 'string' });
  const press = (name, within?) => role('button', name, within).click();
  const dialog = () => ui.page.getByRole('dialog').last();
  const field = (name) => ui.page.getByLabel(new RegExp(`^${name}( \\*)?$`));
  const see = (text, within = ui.page) => within.getByText(text).first().waitFor();
  const row = (text) => ui.page.getByRole('row').filter({ hasText: text });
  async function submit(name) {
    await press(name, dialog());
    await dialog().waitFor({ state: 'detached' });
  }

  beforeAll(async () => {
    provider = await startOpenAi();
    pod = await startHttpServer(({ headers }, response) => {
      const body = `<h1>Shop</h1><p>Hello, ${headers['x-auth-user-email']}</p>`;
      response.writeHead(200, { 'content-type': 'text/html' }).end(`<html lang="en"><title>Shop</title>${body}`);
    });
  });
  afterAll(() => Promise.all([provider?.close(), pod?.close(), rm(folder, { recursive: true, force: true })]));

  describe('a new installation', () => {
    it('says what each empty screen is for, and what to do without a cluster', async () => {
      await ui.visit('/teams');
      await see('No teams yet');
      const screens = {
        Agents: 'No agents yet',
        LLMs: 'No LLM configurations yet',
        Playground: 'There is no model to chat with',
        Usage: 'No calls in the last 30 days',
        'Add-ons': 'Register a server that runs elsewhere',
        Apps: 'warren app run',
      };
      for (const [link, text] of Object.entries(screens)) {
        await role('link', link).click();
        await see(text);
        expect(await ui.page.getByText(/^(Deploy app|Create add-on)$/).count()).toBe(0);
      }
      await ui.expectSound('apps-no-cluster');
    });
  });

  describe('AI', () => {
    const node = (name) => role('group', name);
    const card = (name) => ui.page.getByRole('listitem').filter({ has: role('button', `Assign ${name}`) });
    const agent = (name) => read(`/agents/${name}`);
    beforeAll(() => fillCatalogue(ui.stack, provider.baseUrl));

    it('assigns LLMs by the three drag actions, and shows what is inherited', async () => {
      const { page } = ui;
      await ui.visit('/teams');
      await role('link', TEAM).click();
      await see('No LLM, so it cannot run', node('Agent Triage'));

      await card('fast').dragTo(node(`Team ${TEAM}`));
      await see('fast · inherited', node('Agent Triage'));
      await see('deep · override', node('Agent Refunds'));

      await ui.stack.api('PUT', '/agents/Triage', { team: TEAM, instructions: 'Changed elsewhere.', maxTurns: 4 });
      await card('long/context').dragTo(node('Agent Triage'));
      await see('long/context · override', node('Agent Triage'));
      expect(await agent('Triage')).toMatchObject({
        llm: 'long/context',
        instructions: 'Changed elsewhere.',
        maxTurns: 4,
      });

      await card('deep').dragTo(page.locator('.react-flow__pane'), { targetPosition: { x: 600, y: 470 } });
      const loose = page.locator('.react-flow__node').filter({ has: role('button', 'Link deep') });
      await loose.waitFor();
      const strokesOf = (kind) =>
        page
          .locator(`.react-flow__edge.${kind} .react-flow__edge-path`)
          .evaluateAll((paths) => paths.map((line) => line.computedStyleMap().get('stroke').toString()));
      const colour = expect.stringMatching(/^(rgb|color)/);
      expect([await strokesOf('inherited'), await strokesOf('override')]).toEqual([[colour], [colour, colour]]);
      await ui.expectSound('team-builder');

      await loose.locator('.react-flow__handle').hover();
      await page.mouse.down();
      const end = await node('Agent Writer').locator('[data-handleid=llm]').boundingBox();
      await page.mouse.move(end.x, end.y, { steps: 4 });
      await page.mouse.up();
      await see('deep · override', node('Agent Writer'));
      expect(await loose.count()).toBe(0);
      expect((await agent('Writer')).resolvedLlm).toMatchObject({ name: 'deep', source: 'agent' });
    });

    it('does the same by keyboard, and a new default leaves overrides alone', async () => {
      const { keyboard } = ui.page;
      await role('button', 'Remove deep from Writer').press('Enter');
      await submit('Remove');
      await see('fast · inherited', node('Agent Writer'));
      await role('button', 'Assign deep').press('Enter');
      await role('menuitem', 'Set as the team default').waitFor();
      await keyboard.press('ArrowDown');
      await role('menuitem', 'Set as the team default').press('Enter');
      await see('deep · inherited', node('Agent Writer'));
      expect((await agent('Triage')).resolvedLlm).toMatchObject({ name: 'long/context', source: 'agent' });
      await press('New agent');
      await field('Name').fill('Escalations');
      await submit('Create');
      await see('deep · inherited', node('Agent Escalations'));
      await role('link', 'Teams', ui.page.getByRole('main')).click();
      await see('Analyst');
      await ui.expectSound('teams');
    });

    it('makes a team, but not over one that exists', async () => {
      await press('New team');
      await field('Name').fill('Research');
      await press('Create');
      await see('The name Research is taken');
      await ui.expectSound('team-dialog');
      await field('Name').fill('100% sales?');
      await press('Create');
      await node('Team 100% sales?').waitFor();
      await press('Delete team');
      await submit('Delete');
      await see('Analyst');
      expect((await read('/teams')).items).toMatchObject([{ name: 'Research', llm: 'deep' }, { name: TEAM }]);
    });

    it("keeps an agent's edits when someone else has changed it, and replaces theirs only when asked", async () => {
      await role('link', 'Agents').click();
      await see('Decide on refunds.');
      await ui.expectSound('agents');
      await press('Edit Refunds');
      await field('Instructions').fill('Refund up to 50 euros.');
      await ui.stack.api('PUT', '/agents/Refunds', { team: TEAM, instructions: 'Theirs.' });
      await press('Save');
      await see('Someone else has changed Refunds');
      await ui.expectSound('agent-dialog');
      expect((await agent('Refunds')).instructions).toBe('Theirs.');
      await submit('Replace their change');
      expect(await agent('Refunds')).toMatchObject({ llm: 'deep', instructions: 'Refund up to 50 euros.' });
    });

    it("stores a configuration with its key, and takes a new model's context window", async () => {
      await role('link', 'LLMs').click();
      await press('New configuration');
      await field('Name').fill('chat');
      await field('Model').fill('gpt-4o');
      await field('Base URL').fill(provider.baseUrl);
      await role('combobox', 'Credential').fill('PROVIDER_KEY');
      await field("Provider's key").fill('sk-typed-in-the-form');
      await press('Limits, fallbacks and logging');
      await field('Retries').fill('0');
      await ui.page.getByLabel('Log prompts and replies').check();
      await ui.expectSound('llm-dialog');
      await submit('Create');
      await press('Edit chat');
      await field('Model').fill('gpt-4.1');
      await submit('Save');
      await see('1,047,576', row('gpt-4.1'));
      expect(await read('/llm-configs/chat')).toMatchObject({
        credential: 'PROVIDER_KEY',
        retries: 0,
        logPrompts: true,
      });
      await ui.expectSound('llms');
    });

    it('streams a reply as text, stops one, and gives a question back when the model fails', async () => {
      const [log, message] = [ui.page.getByRole('log'), field('Message')];
      const ask = (text) => message.fill(text).then(() => message.press('Enter'));
      const { promise: released, resolve: release } = Promise.withResolvers();
      async function* text() {
        yield 'Use <b>bold</b> sparingly,';
        await released;
        yield ' and keep replies short.';
      }
      await role('link', 'Playground').click();
      await field('LLM').selectOption('chat');
      await field('Instructions').fill('Be brief.');
      provider.answer(() => ({ text: text() }));
      await ask('How should I write to a customer?');
      await see('Use <b>bold</b> sparingly,', log);
      release();
      await see('chat · 10 tokens in, 5 out', log);

      provider.answer(() => ({ text: 'Dear Ada, thank you for writing', stall: 3 }));
      await ask('Show me an example.');
      await see('Dear', log);
      await press('Stop');
      await eventually(() => expect(provider.requests.at(-1).aborted).toBe(true));
      expect(provider.requests.at(-1)).toMatchObject({
        apiKey: 'sk-typed-in-the-form',
        messages: [{ text: 'Be brief.' }, { role: 'user' }, { role: 'assistant' }, { text: 'Show me an example.' }],
      });

      provider.answer(() => ({ status: 500, message: 'The model is overloaded.' }));
      await ask('And another?');
      await see('The model is overloaded.');
      expect(await message.inputValue()).toBe('And another?');
      await ui.expectSound('playground');
      await message.clear();
    });

    it("takes a session's chat only from Warren's own pages, and from a role that may", async () => {
      const chat = async ({ page }, change = {}) => {
        const { csrfToken = '' } = await (await page.request.get(`${ui.stack.url}/auth/session`)).json();
        const data = { model: 'fast', messages: [{ role: 'user', content: 'Hi' }] };
        const headers = { 'x-warren-csrf': csrfToken, ...change };
        return (await page.request.post(`${ui.stack.url}/api/v1/me/chat`, { data, headers })).status();
      };
      provider.answer(() => ({ text: 'Hello.' }));
      expect({
        owner: await chat(ui),
        withoutToken: await chat(ui, { 'x-warren-csrf': '' }),
        fromAnApp: await chat(ui, { origin: 'null' }),
        viewer: await chat(await ui.signIn('viewer')),
        stranger: await chat(await ui.open()),
      }).toEqual({ owner: 200, withoutToken: 403, fromAnApp: 403, viewer: 403, stranger: 401 });
      expect(Object.keys(provider.requests.at(-1).headers).filter((name) => /cookie|warren/.test(name))).toEqual([]);
    });

    it('charts usage, and shows the prompt log', async () => {
      await backdateUsage(ui.stack);
      await role('link', 'Usage').click();
      await see('4,204', role('group', 'Requests'));
      await see('Playground, admin@localhost');
      await ui.expectSound('usage');
      await press('Read', row('sparingly'));
      await see('How should I write', dialog());
      await ui.expectSound('prompt');
      await press('Close');
      await ui.page.getByText('7 days').click();
      await see('424', role('group', 'Requests'));
      expect(await row('long/context').getByRole('cell').allInnerTexts()).toEqual([
        'long/context',
        '210',
        '9',
        '210,000',
      ]);
    });
  });

  describe('with a cluster', () => {
    const tab = (name) => role('tab', name).click();
    const sourceOf = (name) => row(name).getByRole('cell').nth(2).innerText();
    beforeAll(async () => {
      await writeFile(clusterFile(), new URL(pod.url).port);
      await ui.stack.restart();
    }, 90_000);

    it('creates an add-on, shows its connection and its log, and stops and starts it', async () => {
      await ui.visit('/addons');
      await press('Create add-on');
      await field('Label').fill('Task queue');
      await field('Description').fill("The shop's background jobs.");
      await field('Resource tier').selectOption('medium');
      await field('Back up on a schedule').check();
      await field('Schedule').fill('now and then');
      await press('Create add-on', dialog());
      await ui.page.locator('[aria-invalid=true]').waitFor();
      await ui.expectSound('addon-create');
      await field('Schedule').fill('daily');
      await submit('Create add-on');
      await see(/^Running$/);
      await press('Show credentials (audited)');
      expect(await field('Connection string').inputValue()).toMatch(/^amqp:\/\/app:[\da-f]{48}@/);
      await see('1 CPU, 2 GiB of memory');
      await ui.expectSound('addon');
      await press('Settings');
      await field('Environment').selectOption('production');
      await submit('Save');
      await see('Production');
      await tab('Logs');
      await see('Listening for connections');
      await ui.expectSound('addon-logs');
      await press('Stop');
      await submit('Stop');
      await see(/^Stopped$/);
      await press('Start');
      await see(/^Running$/);
    });

    it('deploys an image with a manifest as Windows saves it, and keeps the form through its faults', async () => {
      const load = (name, buffer) =>
        ui.page.getByLabel(`File for ${name}`).setInputFiles({ name, mimeType: 'text/plain', buffer });
      await role('link', 'Apps').click();
      await role('link', 'Deploy app').click();
      await field('Image').fill('registry.example.com/shop:1');
      await load('strongly.manifest.yaml', Buffer.from('name: Shop\nport: eighty'));
      await see('Line 2, port: Must be');
      await load('strongly.manifest.yaml', Buffer.from(`\uFEFF${MANIFEST.replaceAll('\n', '\r\n')}`, 'utf16le'));
      await load('.env', Buffer.from('CACHE_TTL=300\n'));
      await field('SIGNING_KEY').waitFor();
      await field('Task queue').check();
      await press('Deploy');
      await see('SIGNING_KEY: Is required');
      await field('SIGNING_KEY').fill(SIGNING_KEY);
      await ui.expectSound('app-deploy');
      await press('Preview variables');
      await see('STRONGLY_SERVICES', dialog());
      await ui.expectSound('app-preview');
      await submit('Close');
      await press('Deploy');
      await see(/^Live$/);
      expect(await read('/apps/shop')).toMatchObject({
        setByUser: ['SIGNING_KEY'],
        addons: [(await read('/addons/task%20queue')).id],
      });
    });

    it("shows each value's source, and applies a change at Redeploy", async () => {
      await tab('Configuration');
      const sources = await Array.fromAsync(['LOG_LEVEL', 'SIGNING_KEY', 'CACHE_TTL', 'APP_NAME', 'BANNER'], sourceOf);
      expect(sources).toEqual(['Manifest', 'User', '.env', 'Platform', '–']);
      expect(await ui.page.content()).not.toContain('second line');
      await press('Set LOG_LEVEL');
      await field('Value').fill('debug');
      await ui.expectSound('app-variable');
      await submit('Save');
      await see('Redeploy to apply it');
      await see('Bound', row('Task queue'));
      await ui.expectSound('app-configuration');
      await press('Unbind Task queue');
      await submit('Unbind');
      await press('Bind Task queue');
      await see(/^Bound$/, row('Task queue'));
      await press('Redeploy');
      await submit('Redeploy');
      await eventually(async () => expect(await read('/apps/shop')).toMatchObject({ liveRevision: 2 }));
      expect((await read('/apps/shop')).variables).toContainEqual(
        expect.objectContaining({ value: 'debug', source: 'user' }),
      );
    });

    it('says why a new image failed, and rolls back', async () => {
      await tab('Overview');
      await press('Redeploy');
      await field('Image').fill('registry.example.com/shop:missing');
      await ui.expectSound('app-redeploy');
      await submit('Redeploy');
      await see('Revision 2 is still the live one');
      await ui.expectSound('app-failed');
      await press('Roll back to revision 1');
      await submit('Roll back');
      await see(/^Live$/, row('A rollback to 1'));
      await tab('Configuration');
      expect(await sourceOf('LOG_LEVEL')).toBe('Manifest');
    });

    it('shows the log as text, and the app in a frame', async () => {
      await tab('Logs');
      await see('GET /<b>basket</b> 200');
      await ui.expectSound('app-logs');
      await field('Filter the lines').fill('BASKET');
      expect((await role('group', 'Log of Shop').innerText()).split('\n')).toHaveLength(1);
      await tab('View');
      await see('Hello, admin@localhost', ui.page.frameLocator('iframe').frameLocator('iframe'));
      await ui.expectSound('app-view');
      await role('link', 'Apps', ui.page.getByRole('main')).click();
      await see('registry.example.com/shop:1', row('Running'));
      await ui.expectSound('apps');
    });

    it('offers a viewer no change', async () => {
      const { page, visit } = await ui.signIn('viewer');
      const screens = {
        [`/teams/builder?team=${encodeURIComponent(TEAM)}`]: 'deep · inherited',
        '/playground': 'Your role cannot call models',
        '/apps/deploy': 'Your role cannot deploy apps',
        '/apps/shop?tab=configuration': 'Task queue',
        '/addons/Task%20queue': 'Within the cluster only',
      };
      for (const [screen, text] of Object.entries(screens)) {
        await visit(screen);
        await see(text, page);
        const harmless = /^(?!Copy|Zoom|Fit)/;
        expect(await role('button', harmless, page.getByRole('main')).count()).toBe(0);
        expect(await page.locator('[draggable=true]').count()).toBe(0);
      }
    });

    describeWithOwnRabbitmq('a registered RabbitMQ', () => {
      let broker;
      beforeAll(async () => void (broker = await startOwnRabbitmq()), 120_000);
      afterAll(() => broker?.stop());

      it('is backed up, restored and monitored', async () => {
        await broker.api('PUT', '/queues/%2F/invoices', { durable: true });
        await role('link', 'Add-ons').click();
        await press('Register server');
        await field('Label').fill('Billing');
        await field('Connection string').fill(broker.url);
        await field('Management URL').fill(broker.managementUrl);
        await field('Back up on a schedule').check();
        await ui.expectSound('addon-register');
        await submit('Register server');

        await tab('Backups');
        await press('Backup Now');
        await see('1 queue,');
        await broker.api('DELETE', '/queues/%2F/invoices');
        await press(/^Restore backup-/);
        await submit('Restore');
        await see('Restored just now');
        expect(await broker.api('GET', '/queues/%2F/invoices')).toMatchObject({ durable: true });
        await ui.expectSound('addon-backups');
        await tab('Monitoring');
        await row('invoices').waitFor();
        await ui.expectSound('addon-monitoring');
        await role('link', 'Add-ons', ui.page.getByRole('main')).click();
        await see('Shop', row('Task queue'));
        await ui.expectSound('addons');
      });
    });
  });
}

describeConsole('AI, apps and add-ons in the console', suite, stackOptions);
