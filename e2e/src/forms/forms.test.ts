import { eventually, startStack } from '@warren/testing';
import { startSmtpServer } from '@warren/testing/peers/smtp';
import { inBothArrangements } from '../runs/test-support/stacks.ts';

const workflowWith = (config) => ({
  name: 'contact',
  trigger: { type: 'form', config },
  nodes: [{ id: 'reply', type: 'webhook-response', config: { body: 'Thank you, {{ trigger.formData.name }}.' } }],
});

inBothArrangements((layout) => {
  let stack, smtp;
  beforeAll(async () => {
    smtp = await startSmtpServer({ login: { username: 'forms', password: 'a-mail-password' } });
    stack = await startStack(layout);
  }, 120_000);
  afterAll(() => Promise.all([stack?.stop(), smtp?.close()]), 60_000);

  it("answers a browser with the workflow's message, keeps the upload from strangers, and mails the owner", async () => {
    const { id, url } = await stack.deploy(
      workflowWith({
        enableCaptcha: false,
        responseTimeoutSeconds: 20,
        formFields: [{ name: 'name' }, { name: 'cv', type: 'file' }],
        ...{ sendEmailNotification: true, emailTo: 'team@example.com', smtpUrl: smtp.url },
      }),
    );
    expect(await (await fetch(url)).text()).toContain(`action="/forms/${id}"`);

    const body = new FormData();
    body.set('name', '<Ada>');
    body.set('cv', new File(['my life'], 'señal-表.txt'));
    const answer = await fetch(url, { method: 'POST', headers: { accept: 'text/html' }, body });
    expect(await answer.text()).toContain('Thank you, &lt;Ada&gt;.');

    const { trigger } = await stack.waitForRun(answer.headers.get('x-warren-run-id'));
    const download = (headers) => fetch(trigger.files[0].url, { headers });
    expect(await (await download({ 'x-api-key': stack.adminKey })).text()).toBe('my life');
    expect((await download({})).status).toBe(401);
    await eventually(() => expect(smtp.messages).toMatchObject([{ text: expect.stringContaining('señal-表.txt') }]));
    expect((await stack.api('GET', `/workflows/${id}`)).text + stack.logs()).not.toContain('a-mail-password');
  });

  it('refuses a form without CAPTCHA keys at deployment, and names the fix', async () => {
    await expect(stack.deploy(workflowWith({}))).rejects.toThrow(/400.*recaptchaSecretKey.*enableCaptcha: false/);
  });
});
