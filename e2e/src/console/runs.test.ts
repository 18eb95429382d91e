import { createHmac } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { eventually, startHttpServer } from '@warren/testing';
import { startOpenAi } from '@warren/testing/peers/ai';
import { describeConsole } from '../test-support/console.ts';

const TOKEN = 'tok-4f9c2a-never-shown';
const MARKUP = '<img src=x onerror=alert(1)>';

const orderIntake = (url) => `
name: order-intake
trigger: { type: webhook, config: { secret: hook-secret, rateLimit: { perMinute: 2 } } }
nodes:
  - { id: order, type: set, config: { values: { customer: "{{ trigger.body.customer }}", total: 240 } } }
  - id: lines
    type: loop
    config: { items: "{{ trigger.body.skus }}" }
    nodes:
      - id: reserve
        type: http-request
        retry: { attempts: 2, backoffMs: 1 }
        config: { url: "${url}/stock/{{ item }}", headers: { authorization: "Bearer {{ secrets.ERP_TOKEN }}" } }
  - { id: invoice, type: http-request, config: { method: POST, url: "${url}/invoices", body: "{{ order }}" } }
`;

const REFUND = `
name: refund
trigger: { type: manual }
nodes:
  - { id: review, type: approval, config: { message: "Refund {{ trigger.amount }} EUR to {{ trigger.customer }}?" } }
  - { id: pay, type: set, after: review.approved, config: { values: { note: "{{ review.comment }}" } } }
  - { id: decline, type: set, after: review.rejected, config: { values: {} } }
`;

describeConsole('runs and deliveries', (ui) => {
  let erp, model, orders, refund, failedRun;
  let isOutOfStock = true;

  const start = async ({ id }, input = {}) =>
    (await ui.stack.api('POST', `/workflows/${id}/runs`, { input })).body.runId;
  const manual = (name, nodes) => ui.stack.deploy({ name, trigger: { type: 'manual' }, nodes });
  const button = (name, within = ui.page) => within.getByRole('button', { name, exact: true });
  const dialog = (name?) => ui.page.getByRole('dialog', { name });
  const panel = () => ui.page.getByRole('region', { name: 'Step' });
  const tab = (name) => panel().getByRole('tab', { name }).click();
  const node = (id, status?) => ui.page.locator(`[data-node=${id}]${status ? `[data-status=${status}]` : ''}`);
  const runIs = (status) => ui.page.getByLabel('Status of the run').getByText(status).waitFor();
  const row = (hasText) => ui.page.getByRole('row').filter({ hasText });
  const shownRunId = () => ui.page.url().split('/').at(-1);

  async function deliver(order, secret = 'hook-secret') {
    const body = JSON.stringify({ type: 'order.created', ...order });
    const signature = `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
    const headers = { 'content-type': 'application/json', 'x-webhook-signature': signature };
    return (await (await fetch(orders.url, { method: 'POST', body, headers })).json()).runId;
  }

  beforeAll(async () => {
    erp = await startHttpServer(({ url }, response) => {
      if (url === '/export') {
        const rows = Array.from({ length: 50_000 }, (_, id) => ({ id, note: 'x'.repeat(84) }));
        response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(rows));
      } else response.writeHead(isOutOfStock && url.endsWith('lamp') ? 503 : 200).end(`Answer to ${url}`);
    });
    model = await startOpenAi();
    await ui.stack.api('PUT', '/secrets/ERP_TOKEN', { value: TOKEN });
  });
  afterAll(() => Promise.all([erp.close(), model.close()]));

  it('says what to do where there is nothing to show', async () => {
    await ui.visit('/runs');
    await ui.page.getByText('Nothing has run yet').waitFor();
    await ui.page.getByRole('link', { name: 'Approvals' }).click();
    await ui.page.getByText('Nothing waits for a decision').waitFor();
    await ui.page.getByRole('link', { name: 'Deliveries' }).click();
    await ui.page.getByText('No workflow takes deliveries').waitFor();
    await ui.expectSound('deliveries-empty');
    await ui.visit('/runs/0198c0de-0000-7000-8000-000000000001');
    await ui.page.getByText('There is no run').waitFor();
  });

  it('filters the list', async () => {
    [orders, refund] = [await ui.stack.deploy(orderIntake(erp.url)), await ui.stack.deploy(REFUND)];
    await ui.stack.waitForRun(await deliver({ customer: 'Northwind', skus: ['desk'] }));
    failedRun = await deliver({ customer: MARKUP, skus: ['desk', 'lamp', 'chair'], notes: 'n'.repeat(11_000) });
    await ui.stack.waitForRun(failedRun);
    await ui.visit('/runs');
    await row('lines[1].reserve').waitFor();
    await start(refund, { amount: 120, customer: 'Contoso' });
    await row('Waiting').waitFor();
    await ui.expectSound('runs');

    await ui.page.getByLabel('Status').selectOption('failed');
    await row('Waiting').waitFor({ state: 'detached' });
    await ui.page.getByLabel('Until').fill('2020-01-01T00:00');
    await ui.page.getByText('No run matches').waitFor();
    await button('Clear filters').click();
    await ui.page.getByRole('combobox', { name: 'Workflow' }).click();
    await ui.page.getByRole('option', { name: 'order-intake' }).click();
    await eventually(async () => expect(await ui.page.locator('tbody tr').count()).toBe(2));
    await row('Failed').getByRole('link').click();
  });

  it("opens a failed run at the loop's item that failed, with an input that holds no secret", async () => {
    await panel().getByRole('heading', { name: 'lines[1].reserve' }).waitFor();
    await panel().getByText('HttpError').waitFor();
    await ui.expectSound('run-failed');
    await tab('Attempts (2)');
    await panel().getByText('Attempt 2').waitFor();
    await tab('Input');
    await panel().getByText('Bearer [secret ERP_TOKEN]').waitFor();
    await panel().getByText('/stock/lamp').waitFor();
    expect(await ui.page.content()).not.toContain(TOKEN);
    await ui.expectSound('run-input');

    await node('lines').click();
    await button('1 succeeded').click();
    await node('reserve', 'succeeded').waitFor();
    await ui.expectSound('run-loop');
    await panel().getByLabel('Item shown on the graph').fill('3');
    await node('reserve', 'skipped').waitFor();
  });

  it('shows a payload as text, and downloads its file', async () => {
    await node('trigger').click();
    await panel().getByText(MARKUP).first().waitFor();
    const [download] = await Promise.all([
      ui.page.waitForEvent('download'),
      panel().getByRole('link', { name: 'request_s3_url' }).click(),
    ]);
    expect(JSON.parse(await text(await download.createReadStream())).customer).toBe(MARKUP);
  });

  it('steps through the events by keyboard', async () => {
    await ui.page.getByRole('slider', { name: 'Event' }).press('Home');
    await node('order', 'queued').waitFor();
    for (const key of ['ArrowRight', 'ArrowRight']) await ui.page.keyboard.press(key);
    await node('order', 'succeeded').waitFor();
    await node('lines', 'queued').waitFor();
    await panel().getByText('240').waitFor();
    expect(await ui.page.locator('[aria-current=true]').innerText()).toMatch(/Step succeeded\s+order/);
    await button('To the end').click();
    await node('reserve', 'failed').waitFor();
  });

  it('retries the run, and then repeats it from a node', async () => {
    isOutOfStock = false;
    erp.requests.length = 0;
    await button('Retry').click();
    await runIs('Succeeded');
    expect(erp.requests.splice(0).map(({ url }) => url)).toEqual(['/stock/lamp', '/stock/chair', '/invoices']);

    await node('invoice').click();
    await button('Retry from here').click();
    await ui.expectSound('run-retry-from');
    await button('Start the run').click();
    await ui.page.getByText('from invoice').filter({ hasText: 'Repeats' }).waitFor();
    await runIs('Succeeded');
    expect(shownRunId()).not.toBe(failedRun);
    expect(erp.requests.map(({ url }) => url)).toEqual(['/invoices']);
  });

  it('lists approvals, and keeps a comment when someone else was quicker', async () => {
    await ui.visit('/approvals');
    await row('Refund 120 EUR').waitFor();
    await ui.expectSound('approvals');
    await button('Reject').click();
    await dialog().getByLabel('Comment').fill('Too late');
    const [{ id }] = (await ui.stack.api('GET', '/approvals')).body.items;
    await ui.stack.api('POST', `/approvals/${id}/approve`);
    await button('Reject', dialog()).click();
    await dialog().getByText('approved already').waitFor();
    await ui.page.getByText('Nothing waits for a decision').waitFor();
    expect(await dialog().getByLabel('Comment').inputValue()).toBe('Too late');
    await ui.expectSound('approval-dialog');
  });

  it('follows a run live while it is cancelled, retried and approved', async () => {
    await ui.visit(`/runs/${await start(refund, { amount: 75, customer: 'Fabrikam' })}`);
    await ui.page.getByText('Refund 75 EUR').waitFor();
    await ui.expectSound('run-waiting');
    await button('Cancel run').click();
    await button('Stop the run').click();
    await runIs('Cancelled');
    await button('Retry').click();
    await button('Approve').click();
    await dialog('Approve this request?').getByLabel('Comment').fill('Receipt seen');
    await button('Approve', dialog()).click();
    await node('decline', 'skipped').waitFor();
    await panel().getByText('Receipt seen').waitFor();
  });

  it("shows an agent's turns, and leads to its tools' and sub-workflows' runs", async () => {
    await manual('stock', [{ id: 'count', type: 'set', config: { values: { lamps: 4 } } }]);
    await ui.stack.api('PUT', '/llm-configs/small', { provider: 'openai', model: 'small', baseUrl: model.baseUrl });
    await ui.stack.api('PUT', '/agents/clerk', { llm: 'small', tools: ['stock'] });
    model.answer(({ messages }) =>
      messages.at(-1).role === 'tool'
        ? { text: 'Four lamps are left.' }
        : { toolCalls: [{ name: 'stock', arguments: { sku: 'lamp' } }] },
    );
    const ask = await manual('ask-the-clerk', [
      { id: 'lookup', type: 'sub-workflow', config: { workflow: 'stock' } },
      { id: 'answer', type: 'agent', config: { agent: 'clerk', prompt: 'How many lamps are left?' } },
    ]);
    await ui.visit(`/runs/${await start(ask)}`);
    await runIs('Succeeded');
    await tab('Turns');
    for (const words of ['Agent clerk', 'stock({"sku":"lamp"})', 'stock answered', 'Four lamps are left.'])
      await panel().getByText(words).waitFor();
    await ui.expectSound('run-agent');
    await panel().getByRole('link', { name: 'Open its run' }).click();
    await ui.page.getByText('Started by').getByRole('link').click();
    await node('lookup').click();
    await panel().getByRole('link', { name: "Open the sub-workflow's run" }).click();
    await ui.page.getByRole('heading', { name: 'stock' }).waitFor();
  });

  it('fetches an output of 5 MB once, and draws only a part of it', async () => {
    const large = await manual('export', [
      { id: 'rows', type: 'http-request', config: { url: `${erp.url}/export` } },
      { id: 'done', type: 'set', config: { values: {} } },
    ]);
    const runId = await start(large);
    await ui.stack.waitForRun(runId);
    const fetched = [];
    ui.page.on('request', (request) => request.url().includes('/steps/rows') && fetched.push(request.url()));
    await ui.visit(`/runs/${runId}`);
    await node('rows').click();
    await panel().getByText('50,000 items').waitFor();
    await button('Previous event').click();
    await node('rows').click();
    await panel().getByText('50,000 items').waitFor();
    expect(fetched).toHaveLength(1);
    expect(await panel().locator('*').count()).toBeLessThan(2000);
  });

  it('steps from one page of events to another, and selects no node on the way', async () => {
    const nodes = Array.from({ length: 102 }, (_, n) => ({ id: `n${n}`, type: 'set', config: { values: n } }));
    const runId = await start(await manual('long', nodes));
    await ui.stack.waitForRun(runId);
    await ui.visit(`/runs/${runId}`);
    await ui.page.getByRole('list', { name: 'Events' }).getByRole('button').first().click();
    await panel().getByRole('heading', { name: 'n98' }).waitFor();
    const opened = [];
    ui.page.on('request', (request) => opened.push(...(/(?<=\/steps\/)\w+/.exec(request.url()) ?? [])));
    await button('Previous event').click();
    await panel().getByRole('heading', { name: 'n97' }).waitFor();
    await eventually(() => expect(opened.filter((id) => id !== 'n98')).toEqual(['n97']));
  });

  it('says why deliveries were refused, and replays only one that was verified', async () => {
    await deliver({ customer: 'Forged', skus: [] }, 'wrong-secret');
    // The limit's window may have begun anew since the first two.
    while (await deliver({ customer: 'Tailspin', skus: [] }));
    await ui.visit('/deliveries');
    await row('signature does not match').waitFor();
    await ui.expectSound('deliveries');
    await button('Details', row('signature does not match')).click();
    await dialog().getByText('cannot be replayed').waitFor();
    expect(await button('Replay').count()).toBe(0);
    await ui.page.keyboard.press('Escape');

    await button('Details', row('Refused').first()).click();
    await dialog().getByText('Tailspin').first().waitFor();
    await ui.expectSound('delivery');
    await button('Replay').click();
    await button('Start the run').click();
    await runIs('Succeeded');
    await ui.page.goBack();
    await row('Replayed by').waitFor();
  });

  it('offers a viewer nothing that changes a run', async () => {
    const { page, visit } = await ui.signIn('viewer');
    const actions = page.getByRole('button', { name: /Retry|Run again|Cancel run|Approve|Reject|Replay/ });
    await visit(`/runs/${await start(refund, { amount: 5, customer: 'Litware' })}`);
    await page.getByText('Refund 5 EUR').waitFor();
    expect(await actions.count()).toBe(0);
    await visit(`/runs/${failedRun}`);
    await page.getByRole('tab', { name: 'Output' }).waitFor();
    expect(await actions.count()).toBe(0);
    await visit('/deliveries?outcome=accepted');
    await button('Details', page).first().click();
    await page.getByText('What it brought').waitFor();
    expect(await actions.count()).toBe(0);
  });
});
