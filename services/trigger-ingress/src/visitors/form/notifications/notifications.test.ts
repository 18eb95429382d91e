import { eventually } from '@warren/testing';
import { startSmtpServer } from '@warren/testing/peers/smtp';
import { Platform } from '../../../test-support/platform.ts';
import { CONTACT, deployForm, multipart } from '../test-support/forms.ts';

const NOTIFYING = { formTitle: 'Contact', sendEmailNotification: true, emailTo: 'team@example.com' };
const cleanups = [];
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

async function startSmtp(options?) {
  const smtp = await startSmtpServer(options);
  cleanups.push(smtp.close);
  return smtp;
}

async function start(options?) {
  const platform = await new Platform().start(options);
  cleanups.push(() => platform.stop());
  const waiting = () => platform.database.query('SELECT 1 FROM ingress.form_notifications');
  return {
    platform,
    deploy: (config, how?) => deployForm(platform, { formFields: CONTACT, ...NOTIFYING, ...config }, how),
    allSent: () => eventually(async () => expect(await waiting()).toEqual([])),
    failureOf: ({ id }) =>
      eventually(async () => {
        const { status, lastError } = await platform.health(id);
        expect(status).toBe('failing');
        return lastError.message;
      }),
  };
}

it("sends one mail for each submission through the operator's server, whatever the replicas and repeats", async () => {
  const smtp = await startSmtp();
  const env = { WARREN_SMTP_URL: smtp.url, WARREN_SMTP_FROM: 'warren@example.org' };
  const { deploy, allSent } = await start({ replicas: 2, env });
  const form = await deploy({ emailTo: 'team@example.com, boss@example.com', emailFrom: 'ceo@example.org' });
  const silent = await deploy({ sendEmailNotification: false });
  await silent.post({ name: 'Nobody' });
  for (const name of ['Ada', 'Ada', '', 'Bo', 'Cy']) await form.post({ name, _submission: 'page' });
  await allSent();
  const ids = (await form.runIds()).map((runId) => `<${runId}@example.org>`);
  expect(smtp.messages.map(({ messageId }) => messageId).sort()).toEqual(ids.sort());
  expect(ids).toHaveLength(3);
  expect(smtp.messages[0].envelope).toEqual({
    from: 'warren@example.org',
    to: ['team@example.com', 'boss@example.com'],
  });
});

it("lists the answers and files, and keeps a visitor's text as text", async () => {
  const smtp = await startSmtp({ login: { username: 'forms@example.net', password: 'hunter2!' } });
  const { platform, deploy, allSent } = await start();
  const formFields = [...CONTACT, { name: 'cv', type: 'file' }, { name: 'news', type: 'boolean' }];
  const form = await deploy({ formFields, smtpUrl: smtp.url });
  const name = '<b>Łukasz</b>\r\nBcc: spy@example.com\r\n.\r\n{{ secrets.HOOK }}';
  const answer = await form.send(multipart({ name, email: 'l@example.com', cv: new File(['abc'], 'señal.txt') }));
  await allSent();
  const [{ envelope, subject, replyTo, html, text }] = smtp.messages;
  expect({ envelope, subject, replyTo: replyTo.text, html }).toEqual({
    envelope: { from: 'forms@example.net', to: ['team@example.com'] },
    subject: 'New submission: Contact',
    replyTo: 'l@example.com',
    html: false,
  });
  const [{ url }] = (await platform.inputOf(answer)).files;
  expect(text).toContain('Your name:\n  <b>Łukasz</b>\n  Bcc: spy@example.com\n  .\n  {{ secrets.HOOK }}\n\n');
  expect(text).toContain(`Cv:\n  señal.txt (3 bytes)\n  ${url}\n\nNews:\n  No\n`);
});

it('keeps the run and the mail through an outage and a restart, and shows the outage meanwhile', async () => {
  let isDown = true;
  const smtp = await startSmtp({ refuseRecipient: () => (isDown ? 451 : undefined) });
  const { platform, deploy, allSent, failureOf } = await start();
  const form = await deploy({ smtpUrl: smtp.url });
  expect((await platform.inputOf(await form.post({ name: 'Ada' }))).form_data.name).toBe('Ada');
  expect(await failureOf(form)).toMatch(/notification will be tried again.*451/);

  await platform.replicas.pop().stop();
  isDown = false;
  await platform.addReplica();
  await allSent();
  expect(smtp.messages).toHaveLength(1);
  await eventually(async () => expect((await platform.health(form.id)).status).toBe('healthy'));
});

it('names a missing server and a wrong password, and sends the waiting mail once they are mended', async () => {
  const smtp = await startSmtp({ login: { username: 'forms', password: 'right-password' } });
  const { platform, deploy, allSent, failureOf } = await start();
  const form = await deploy({});
  await form.post({ name: 'Ada' });
  expect(await failureOf(form)).toContain('WARREN_SMTP_URL');

  platform.changeConfig(() => (platform.secrets.SMTP = smtp.url.replace('right', 'wrong')));
  await deploy({ smtpUrl: '{{ secrets.SMTP }}' }, { workflowId: form.id });
  await eventually(async () => expect(await failureOf(form)).toContain('login failed'));
  expect(await platform.writtenText()).not.toContain('wrong-password');

  platform.changeConfig(() => (platform.secrets.SMTP = smtp.url));
  await allSent();
  expect(smtp.messages).toHaveLength(1);
});

it("lets one form's silent server delay no other form, and reports a recipient that is refused", async () => {
  const released = Promise.withResolvers();
  const silent = await startSmtp({ refuseMail: () => released.promise });
  const smtp = await startSmtp({ refuseRecipient: (address) => (address.startsWith('gone') ? 550 : undefined) });
  const { deploy, allSent, failureOf } = await start();
  await (await deploy({ smtpUrl: silent.url })).post({ name: 'Ada' });
  await eventually(() => expect(silent.messages).toHaveLength(1));

  const form = await deploy({ smtpUrl: smtp.url, emailTo: ['team@example.com', 'gone@example.com'] });
  await form.post({ name: 'Bo' });
  expect(await failureOf(form)).toContain('refused the notification for gone@example.com');
  released.resolve(undefined);
  await allSent();
  expect([silent.messages.length, smtp.messages.length]).toEqual([1, 1]);
});

it('drops the waiting mail of a workflow that is deleted', async () => {
  const { platform, deploy, allSent, failureOf } = await start();
  const form = await deploy({});
  await form.post({ name: 'Ada' });
  expect(await failureOf(form)).toContain('no mail server');
  await platform.setState(form.id, 'deleted');
  await allSent();
});
