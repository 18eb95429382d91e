import { readFileSync } from 'node:fs';
import path from 'node:path';
import { eventually } from '@warren/testing';
import { ROOT } from '../test-support/commands.ts';
import { describeConsole, PASSWORD } from '../test-support/console.ts';

const example = (name) => readFileSync(path.join(ROOT, 'examples', `${name}.yaml`), 'utf8');
const MARKUP = '<img src=x onerror=alert(1)>';

describeConsole('the frame of the console', (ui) => {
  const press = (name, within = ui.page) => within.getByRole('button', { name, exact: true }).click();
  const dialog = (name, page = ui.page) => page.getByRole('dialog', { name });
  const row = (text, page = ui.page) => page.getByRole('row').filter({ hasText: text });
  const read = async (route, options?) => (await ui.stack.api('GET', route, undefined, options)).body;

  async function answer(title, action) {
    await press(action, dialog(title));
    await dialog(title).waitFor({ state: 'hidden' });
  }

  async function takeRevealed(title) {
    const value = await dialog(title).getByRole('textbox').inputValue();
    await answer(title, 'Done');
    return value;
  }

  it('leads through sign-in to the screen that was asked for, and signs out', async () => {
    const { page, visit } = await ui.open();
    await visit('/variables');
    await page.getByLabel('Email address').fill('admin@localhost');
    await page.getByLabel('Password').fill(PASSWORD);
    await press('Sign in', page);
    await page.getByRole('heading', { name: 'Variables' }).waitFor();

    await page.getByRole('button', { name: 'admin@localhost' }).click();
    await page.getByRole('menuitem', { name: 'Dark' }).click();
    expect(await page.locator('html').getAttribute('data-mantine-color-scheme')).toBe('dark');
    await page.getByRole('button', { name: 'admin@localhost' }).click();
    await page.getByRole('menuitem', { name: 'Sign out' }).click();
    await page.waitForURL('**/auth/sign-in');
    expect((await page.request.get(`${ui.stack.url}/auth/session`)).status()).toBe(401);
    await page.close();
  });

  it('offers examples on an empty Home, and opens one as a draft', async () => {
    await ui.page.goto(ui.stack.url);
    await ui.page.getByText('No workflows yet').waitFor();
    await ui.expectSound('home-empty');
    await ui.page.getByRole('link', { name: /A REST endpoint/ }).click();
    await ui.page.waitForURL('**/console/workflows/new');
    expect(await ui.page.evaluate(() => history.state.usr.source)).toBe(example('quote'));
  });

  it('shows health, figures and failures on Home', async () => {
    const { stack, page } = ui;
    await stack.api('PUT', '/secrets/CHAT_URL', { value: 'http://127.0.0.1:1/chat' });
    const [hello, , report] = await Promise.all(
      ['hello', 'quote', 'morning-report', 'github-to-chat'].map((name) => stack.deploy(example(name))),
    );
    await stack.api('POST', `/workflows/${report.id}/disable`);
    const nodes = [{ id: 'charge', type: 'fail', config: { message: `Card declined ${MARKUP}` } }];
    const billing = await stack.deploy({ name: 'billing', trigger: { type: 'manual' }, nodes });
    for (const { id } of [hello, hello, hello, billing]) {
      await stack.waitForRun((await stack.api('POST', `/workflows/${id}/runs`)).body.runId);
    }

    await ui.visit('/');
    await row('morning-report').getByText('Disabled').waitFor();
    await page.getByRole('link', { name: `charge: Card declined ${MARKUP}` }).waitFor();
    await eventually(async () => {
      expect((await page.getByRole('definition').allTextContents()).slice(0, 3)).toEqual(['4', '75%', '1']);
    });
    expect(await row('billing').getByRole('link').last().getAttribute('href')).toBe(
      `/console/runs?workflow=${billing.id}&status=failed`,
    );
    await ui.expectSound('home');
    await page.getByText('30 days').click();
    await page.getByRole('figure', { name: 'Runs in the last 30 days' }).waitFor();
  });

  it('makes, generates and deletes secrets, and replaces none by accident', async () => {
    await ui.visit('/secrets');
    await press('New secret');
    await ui.page.getByLabel('Name').fill('CHAT_URL');
    await ui.page.getByLabel('Value').fill('s3cret');
    await press('Save');
    await ui.page.getByText('This name is taken.').waitFor();
    await ui.expectSound('secret-dialog');
    await ui.page.getByLabel('Name').fill('ERP_TOKEN');
    await answer('New secret', 'Save');

    await press('Replace ERP_TOKEN');
    await ui.page.getByLabel('Generate a random one').check();
    await press('Replace');
    await dialog('Your new secret').waitFor();
    await ui.expectSound('reveal');
    expect(await takeRevealed('Your new secret')).toMatch(/^[0-9a-f]{64}$/);
    expect((await read('/secrets')).items.map(({ name, version }) => [name, version]).slice(0, 2)).toEqual([
      ['CHAT_URL', 1],
      ['ERP_TOKEN', 2],
    ]);

    await press('Delete ERP_TOKEN');
    await answer('Delete ERP_TOKEN?', 'Delete');
    await row('ERP_TOKEN').waitFor({ state: 'hidden' });
    await ui.expectSound('secrets');
  });

  it('keeps an edit through a lost connection and an ended session', async () => {
    const { page, visit, expectSound, user } = await ui.signIn('user', 'grace@example.com');
    await visit('/variables');
    await press('New variable', page);
    await page.getByLabel('Name').fill('GREETING');
    await page.getByLabel('Value').fill(MARKUP);

    await page.route('**/api/v1/variables/*', (route) => route.abort(), { times: 1 });
    await press('Save', page);
    await page.getByText('Check your connection').waitFor();
    await expectSound('variable-dialog');

    const session = (await read('/sessions')).items.find(({ userId }) => userId === user.id);
    await ui.stack.api('DELETE', `/sessions/${session.id}`);
    await press('Save', page);
    await dialog('Your session has ended', page).waitFor();
    await page.keyboard.press('Escape');
    await expectSound('session-ended');

    const signIn = (email) =>
      page.request.post(`${ui.stack.url}/auth/sign-in`, { form: { email, password: PASSWORD }, maxRedirects: 0 });
    await signIn('admin@localhost');
    await dialog('Somebody else has signed in', page).waitFor();
    await signIn(user.email);
    await dialog('Somebody else has signed in', page).waitFor({ state: 'hidden' });
    await press('Save', page);
    await row(MARKUP, page).waitFor();
    expect(await read('/variables/GREETING')).toMatchObject({ value: MARKUP });
    await page.close();
  });

  it('pages through a long list, and works by keyboard', async () => {
    const names = Array.from({ length: 50 }, (_, at) => `REGION_${String(at).padStart(2, '0')}`);
    await Promise.all(names.map((name) => ui.stack.api('PUT', `/variables/${name}`, { value: 'eu-west-1' })));
    await ui.visit('/variables');
    await press('Next');
    const edit = ui.page.getByRole('button', { name: 'Edit REGION_49' });
    await edit.press('Enter');
    await ui.page.locator('textarea:focus').fill('us');
    for (const key of ['Tab', 'Tab', 'Enter']) await ui.page.keyboard.press(key);
    await row('REGION_49').getByText('us', { exact: true }).waitFor();
    expect(await edit.evaluate((button) => button === document.activeElement)).toBe(true);
    await ui.expectSound('variables');
  });

  it('makes a key with chosen scopes, limits it and revokes it', async () => {
    await ui.visit('/keys');
    await press('New key');
    await ui.page.getByLabel('Name').fill('Shop');
    await ui.page.getByLabel('Access').selectOption('Chosen scopes');
    await ui.page.getByLabel('runs:read').check();
    await ui.expectSound('key-dialog');
    await press('Create');
    const key = await takeRevealed('Your new key');
    const { keyId, scopes, expiresAt } = await read('/me', { key });
    expect(scopes).toEqual(['runs:read']);
    expect((Date.parse(expiresAt) - Date.now()) / 86_400_000).toBeCloseTo(90, 1);

    await press('AI limits of Shop');
    await ui.page.getByLabel('Tokens a day').fill('250000');
    await ui.expectSound('key-limits');
    await answer('AI limits of Shop', 'Save');
    expect(await read(`/keys/${keyId}/limits`)).toMatchObject({ tokensPerDay: 250_000, tokensTotal: null });

    await press('Revoke Shop');
    await dialog('Revoke Shop?').waitFor();
    await ui.expectSound('keys');
    await answer('Revoke Shop?', 'Revoke');
    await row('Shop').waitFor({ state: 'hidden' });
    expect(await read('/me', { key })).toMatchObject({ status: 401 });
  });

  it('says what workers need when there is no broker', async () => {
    await ui.visit('/workers');
    await press('New credential');
    await ui.page.getByLabel('Name').fill('Resizer');
    await press('Create');
    expect(await dialog('New credential').getByRole('alert').textContent()).toContain('WARREN_RABBITMQ_MANAGEMENT_URL');
    await ui.expectSound('workers');
  });

  it('adds a member with a link, changes their role, and shows it in the audit log', async () => {
    await ui.visit('/members');
    await press('Add a member');
    await ui.page.getByLabel('Email address').fill('ada@example.com');
    await ui.page.getByLabel('Name').fill('Ada Lovelace');
    await ui.expectSound('member-dialog');
    await press('Add');
    await press('Make a link');
    expect(await (await fetch(await takeRevealed('A link for ada@example.com'))).text()).toContain('Choose a password');

    await press('Edit ada@example.com');
    await ui.page.getByRole('radio', { name: 'Admin' }).check();
    await answer('Edit ada@example.com', 'Save');
    await row('Ada Lovelace').getByText('Admin').waitFor();
    await ui.expectSound('members');
    await press('Remove ada@example.com');
    await answer('Remove ada@example.com?', 'Remove');
    await row('Ada Lovelace').waitFor({ state: 'hidden' });

    await ui.page.getByRole('link', { name: 'Audit log' }).click();
    await press('Details of user.removed ada@example.com');
    await dialog('user.removed').getByText('userId').waitFor();
    await ui.expectSound('audit');
  });

  it('offers a viewer only what they may do, on a narrow screen too', async () => {
    const { page, visit, expectSound } = await ui.signIn('viewer');
    await visit('/secrets');
    await row('CHAT_URL', page).waitFor();
    expect(await page.getByRole('main').getByRole('button').count()).toBe(0);
    expect(await page.getByRole('link', { name: /Members|Audit log|Playground/ }).count()).toBe(0);
    await visit('/audit');
    await page.getByText('Ask an admin').waitFor();

    await page.setViewportSize({ width: 390, height: 800 });
    await press('Menu', page);
    await page.getByRole('link', { name: 'Home' }).click();
    await row('billing', page).waitFor();
    await expectSound('home-narrow');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await page.close();
  });

  it('changes the own password', async () => {
    await ui.visit('/account');
    await row('This one').waitFor();
    await ui.expectSound('account');
    await press('Change your password');
    await ui.page.getByLabel('Current password').fill(PASSWORD);
    await ui.page.getByLabel('New password').fill('short');
    await ui.page.getByLabel('The same again').fill('short');
    await press('Change');
    await ui.page.getByText('Must have at least 12 characters.').waitFor();
    await ui.expectSound('password-dialog');

    const password = 'a much longer phrase';
    for (const label of ['New password', 'The same again']) await ui.page.getByLabel(label).fill(password);
    await answer('Change your password', 'Change');
    const body = new URLSearchParams({ email: 'admin@localhost', password });
    const { status } = await fetch(`${ui.stack.url}/auth/sign-in`, { method: 'POST', body, redirect: 'manual' });
    expect(status).toBe(303);
  });

  it('says so when there is no such screen, or its file is gone', async () => {
    await ui.visit('/no-such-screen');
    await ui.page.getByText('There is no such screen').waitFor();
    await ui.page.route('**/assets/secrets-screen-*', (route) => route.abort());
    await ui.page.getByRole('link', { name: 'Secrets' }).click();
    await ui.page.getByRole('heading', { name: 'This screen could not be shown' }).waitFor();
    await ui.expectSound('broken-screen');
  });
});
