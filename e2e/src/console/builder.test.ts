import { createHmac } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { startHttpServer } from '@warren/testing';
import { describeConsole } from '../test-support/console.ts';

const ORDERS = `# Orders, as the shop sends them.
name:   orders
trigger: { type: manual }
nodes:
  - id: order   # keep me
    type: set
    config:
      values: &fields { total: '{{ trigger.total }}', account: 9007199254740993 }
  - id: large
    type: conditional
    config: { if: '{{ order.total > 100 }}' }
  - id: each
    type: loop
    after: large.true
    config: { items: '{{ trigger.lines }}' }
    nodes:
      - { id: reserve, type: set, config: { values: *fields } }
  - id: small
    type: set
    after: large.false
    config: { values: Too small }
  - id: done
    type: set
    after: [each, small, order.error]
    config: { values: '<img src=x onerror=alert(1)>' }
`;

describeConsole('the workflow builder', (ui) => {
  const button = (name, within = ui.page) => within.getByRole('button', { name, exact: true });
  const dialog = (name) => ui.page.getByRole('dialog', { name });
  const card = (id) => ui.page.locator(`[data-node="${id}"]`);
  const link = (id) => ui.page.locator(`[aria-label="${id}"]`);
  const palette = (name) => button(name, ui.page.getByRole('region', { name: 'Palette' }));
  const settings = () => ui.page.getByRole('region', { name: 'Settings' });
  const field = (name) => settings().getByLabel(name).first();
  const sourceOf = async ({ id }) => (await ui.stack.api('GET', `/workflows/${id}`)).body.source;

  const hasFocus = (locator) => locator.and(ui.page.locator(':focus')).waitFor({ state: 'attached' });

  async function choose(item) {
    await button('More actions').click();
    await ui.page.getByRole('menuitem', { name: item }).click();
  }

  async function open(source) {
    const workflow = await ui.stack.deploy(source);
    await ui.visit(`/workflows/${workflow.id}`);
    await card('trigger').waitFor();
    return workflow;
  }

  async function deploy(label = 'Deploy') {
    await button('Deploy').click();
    await button(label, dialog(/^Deploy/)).click();
    await dialog(/^Deploy/).waitFor({ state: 'detached' });
  }

  beforeAll(() => ui.page.on('dialog', (question) => question.accept()));

  it('builds a webhook workflow by dragging, deploys it, and retries the run of a delivery', async () => {
    let status = 500;
    const erp = await startHttpServer((_, response) => response.writeHead(status).end('{}'));
    try {
      const { page } = ui;
      await ui.visit('/workflows');
      await page.getByRole('link', { name: 'New workflow' }).click();
      await field('Workflow name').fill('Forward orders');
      await ui.expectSound('builder-new');

      const canvas = page.locator('.react-flow__pane');
      await palette('Webhook').dragTo(canvas);
      await palette('HTTP request').dragTo(card('trigger'));
      await card('http_request').getByLabel('1 fault').waitFor();
      await ui.expectSound('builder-fault');
      await field(/^URL/i).fill(`${erp.url}/orders/{{ trigger.body.id }}`);
      const { width } = await card('trigger').boundingBox();
      const onTheLink = { x: width / 2, y: -26 };
      await palette('Set').dragTo(card('http_request'), { targetPosition: onTheLink, force: true });
      await link('set → http_request').waitFor({ state: 'attached' });
      await settings().getByText('Values').first().waitFor();
      await button('Undo').click();
      await card('set').waitFor({ state: 'detached' });
      await page.getByText('No faults').waitFor();

      await button('Test run').click();
      await button('Run').click();
      await page.getByRole('button', { name: /^The test failed at http_request\. \S/ }).click();
      expect(await card('http_request').getAttribute('aria-pressed')).toBe('true');
      erp.requests.length = 0;

      await deploy();
      const shown = dialog("The webhook's secret");
      const [url, secret] = await Promise.all(
        ['URL', 'Secret'].map((name) => shown.getByRole('textbox', { name }).inputValue()),
      );
      await button('Done').click();

      const body = '{"id":17}';
      const signature = `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
      const headers = { 'content-type': 'application/json', 'x-webhook-signature': signature };
      const { runId } = await (await fetch(url, { method: 'POST', headers, body })).json();
      await choose('Runs');
      await page.locator(`a[href$="/runs/${runId}"]`).first().click();
      await card('http_request').getByLabel('failed').waitFor();

      status = 200;
      await page
        .getByRole('button', { name: /^Retry/ })
        .first()
        .click();
      await card('http_request').getByLabel('succeeded').waitFor();
      expect(erp.requests.map((request) => request.url)).toEqual(['/orders/17', '/orders/17']);
    } finally {
      await erp.close();
    }
  }, 90_000);

  it('edits by keyboard and by links, tries the draft, and changes nothing else in the file', async () => {
    const { page } = ui;
    const workflow = await open(ORDERS);
    await page.getByLabel('Search nodes').press('Tab');
    await page.keyboard.press('ArrowDown');
    await hasFocus(palette('Cron Schedule'));
    await page.keyboard.press('Tab');
    await hasFocus(page.getByRole('radio', { name: 'Canvas' }));
    await card('trigger').focus();
    for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
    await field('Name').fill('is_large');
    await page.keyboard.press('Enter');

    const outlet = card('small').locator('..').locator('[data-port=error]');
    await outlet.dragTo(card('done').locator('..').locator('.target'), { steps: 4 });
    await link('small.error → done').waitFor({ state: 'attached' });
    await link('order.error → done').dispatchEvent('click');
    await button('Remove the link order.error → done').click();

    await button('Test run').click();
    await dialog('Test run').getByRole('textbox', { name: 'Input' }).fill('{ "total": 250, "lines": [1, 2] }');
    await ui.expectSound('builder-test-dialog');
    await button('Run').click();
    await page.getByText('Test succeeded').waitFor();
    await card('small').getByLabel('skipped').waitFor();
    await card('order').click();
    await page.getByRole('tab', { name: 'Output' }).click();
    await settings().getByText('9007199254740993').waitFor();
    await ui.expectSound('builder-tested');
    expect(await sourceOf(workflow)).toBe(ORDERS);

    await deploy();
    expect(await sourceOf(workflow)).toBe(
      ORDERS.replace(/(?<=id: |after: )large/g, 'is_large').replace('order.error', 'small.error'),
    );
  }, 90_000);

  it("warns before it deploys over someone else's version, and rolls back", async () => {
    const { page } = ui;
    const first = ORDERS.replace('name:   orders', 'name: shared');
    const workflow = await open(first);
    await field('Description').fill('Mine');
    await ui.stack.deploy(first.replace('Too small', 'Theirs'));
    await button('Deploy').click();
    await dialog(/^Deploy/)
      .getByText('Version 2 was deployed after you opened version 1')
      .waitFor();
    await dialog(/^Deploy/)
      .locator('del', { hasText: 'Theirs' })
      .waitFor();
    await ui.expectSound('builder-conflict');

    await ui.stack.deploy(first.replace('Too small', 'Theirs again'));
    await button('Deploy anyway').click();
    await dialog(/^Deploy/)
      .locator('del', { hasText: 'Theirs again' })
      .waitFor();
    await button('Deploy anyway').click();
    await page.getByText('Live: version 4').waitFor();
    expect(await sourceOf(workflow)).toContain('description: Mine');

    await button('Versions').click();
    await page.getByRole('button', { name: /^Version 1/ }).click();
    await dialog('Versions').locator('del', { hasText: 'Mine' }).waitFor();
    await ui.expectSound('builder-versions');
    await button('Roll back to version 1').click();
    await button('Roll back').press('Escape');
    await button('Roll back').waitFor({ state: 'detached' });
    await button('Roll back to version 1').click();
    await button('Roll back').click();
    await page.getByText('Live: version 5').waitFor();
    await hasFocus(button('Versions'));
    expect(await sourceOf(workflow)).toBe(first);
    expect(await field('Description').inputValue()).toBe('');
  }, 90_000);

  it('imports a file as Windows saves it, points at its fault, and keeps edits when deploying fails', async () => {
    const { page } = ui;
    const faulty = ORDERS.replace('name:   orders', 'name: imported').replace('type: conditional', 'type: conditonal');
    await ui.visit('/workflows');
    await page.getByRole('link', { name: 'orders', exact: true }).or(page.getByText('No workflows yet')).waitFor();
    await ui.expectSound('builder-list');
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Import a file').click()]);
    const buffer = Buffer.from(`\uFEFF${faulty.replaceAll('\n', '\r\n')}`, 'utf16le');
    await chooser.setFiles({ name: 'orders.yaml', mimeType: 'text/yaml', buffer });
    await page.getByRole('button', { name: /Did you mean "conditional"/ }).click();
    expect(await card('large').getAttribute('aria-pressed')).toBe('true');

    await page.getByText('YAML', { exact: true }).click();
    await page.locator('.cm-lintRange-error').waitFor();
    await ui.expectSound('builder-yaml');
    await button('Deploy').click();
    await button('Deploy', dialog(/^Deploy/)).click();
    await dialog(/^Deploy/)
      .getByText('Unknown node type')
      .waitFor();
    await button('Cancel').click();
    const [download] = await Promise.all([page.waitForEvent('download'), choose('Download the file')]);
    expect(await readFile(await download.path(), 'utf8')).toBe(faulty);

    await page.getByRole('textbox', { name: 'Workflow file' }).press('[');
    await page.getByText('Canvas', { exact: true }).click();
    await page.getByText('The file cannot be drawn').waitFor();
    await ui.expectSound('builder-unreadable');
    await page.getByRole('main').getByRole('link', { name: 'Workflows' }).click();
    await button('Keep editing').click();
    await button('Undo').click();
    await card('large').waitFor();
  }, 90_000);

  it('puts a schedule at the top, and prompts for the task', async () => {
    const { page } = ui;
    await open(`name: asks
promptForTaskDescription: true
trigger: { type: webhook, config: { secret: '{{ secrets.HOOK }}' } }
nodes: [{ id: echo, type: set, config: { values: '{{ trigger.taskDescription }}' } }]
`);
    await palette('Cron Schedule').dragTo(page.locator('.react-flow__pane'));
    await button('Delete schedule').click();
    await button('Cancel').press('Escape');
    await button('Cancel').waitFor({ state: 'detached' });
    await button('Done').press('Escape');
    await hasFocus(card('schedules[0]'));
    const dashes = (line) => getComputedStyle(line).strokeDasharray;
    expect(await link('schedules[0] → echo').locator('path').first().evaluate(dashes)).toBe('6px, 5px');
    await card('trigger').click();
    await ui.expectSound('builder-schedule');

    await button('Test run').click();
    await dialog('Test run').getByLabel('Task description').fill('Count the stock');
    await button('Run').click();
    await card('echo').getByLabel('succeeded').click();
    await page.getByRole('tab', { name: 'Output' }).click();
    await settings().getByText('Count the stock').waitFor();
    await page.getByRole('tab', { name: 'Options' }).click();
    await ui.expectSound('builder-options');
  }, 90_000);

  it('edits a graph of 200 nodes', async () => {
    const nodes = Array.from({ length: 200 }, (_, n) => {
      const after = n < 4 ? 'trigger' : `n${n - 4}`;
      return `  - id: n${n}\n    type: set\n    after: ${after}\n    config:\n      values: text ${n}\n`;
    });
    const workflow = await open(`name: big\ntrigger: { type: manual }\nnodes:\n${nodes.join('')}`);
    await card('n1').focus();
    await ui.page.keyboard.press('Delete');
    await button('Delete').click();
    await hasFocus(card('n0'));
    await deploy();
    expect(await sourceOf(workflow)).toContain('id: n5\n    type: set\n    after: trigger');
    expect(await ui.page.locator('[data-node]').count()).toBe(200);
  }, 90_000);

  it('runs, disables and deletes the live workflow', async () => {
    const { id } = await open('name: brief\ntrigger: { type: manual }\nnodes: []\n');
    await choose('Run the live version');
    await button('Run').click();
    await ui.page.waitForURL(/\/runs\/./);
    await ui.page.goBack();
    await choose('Disable');
    await button('Disable').click();
    await ui.page.getByText('Disabled: version 1').waitFor();
    await choose('Delete workflow');
    await button('Delete').click();
    await ui.page.waitForURL(/\/workflows$/);
    expect((await ui.stack.api('GET', `/workflows/${id}`)).status).toBe(404);
  }, 90_000);

  it('offers a viewer no means of change', async () => {
    const { id } = await ui.stack.deploy(ORDERS.replace('name:   orders', 'name: seen'));
    const { page, visit, expectSound } = await ui.signIn('viewer');
    await visit(`/workflows/${id}`);
    await page.locator('[data-node=large]').click();
    expect(await page.getByLabel('Name').isEditable()).toBe(false);
    expect(await page.getByRole('button', { name: /^(Deploy|Test run|Delete node|Undo|Set)$/ }).count()).toBe(0);
    await expectSound('builder-viewer');
  }, 90_000);
});
