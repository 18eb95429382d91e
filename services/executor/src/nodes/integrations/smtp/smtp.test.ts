import { Readable } from 'node:stream';
import { startSmtpServer } from '@warren/testing/peers/smtp';
import { startExecutor } from '../../../test-support/executor.ts';
import { validateWorkflowFile } from '../../../workflow-file/index.ts';
import { failureOf, perform } from '../test-support/perform.ts';
import { smtpNode } from './smtp.ts';

const login = { username: 'warren', password: 'mail-password' };
const letter = { from: 'Warren <warren@example.com>', to: 'bo@example.com', subject: 'Hello' };

let executor;
let peer;
let refusals;
beforeAll(async () => {
  executor = await startExecutor();
  peer = await startSmtpServer({ login, refuseMail: () => refusals.shift() });
  executor.setSecret('SMTP_URL', peer.url);
  executor.vars.TEAM = 'a@example.com, b@example.com';
});
beforeEach(() => {
  refusals = [];
  peer.messages.length = 0;
});
afterAll(() => Promise.all([executor.stop(), peer.close()]));

async function send(settings, input = {}, fields = {}) {
  const config = { ...(!settings.host && { url: '{{ secrets.SMTP_URL }}' }), ...letter, ...settings };
  return (await executor.run([{ id: 'mail', type: 'smtp', config, ...fields }], input)).nodes.mail;
}

it('sends through a server given by its fields, with values escaped in HTML alone', async () => {
  const server = { host: '127.0.0.1', port: String(peer.port), user: login.username, password: login.password };
  const bodies = { text: '{{ trigger.name }}', html: '<p>{{ trigger.name }} {{ trigger.name | raw }}</p>' };
  const { output } = await send(
    { ...server, ...bodies, replyTo: '{{ trigger.name | size }}@example.com' },
    { name: '<b>&' },
  );
  const [mail] = peer.messages;
  expect(output).toMatchObject({ messageId: mail.messageId, accepted: ['bo@example.com'], rejected: [] });
  expect(mail).toMatchObject({ text: '<b>&', html: '<p>&lt;b&gt;&amp; <b>&</p>', replyTo: { text: '4@example.com' } });
});

it('keeps its Message-ID through a retry, and gives another run another', async () => {
  refusals = [451];
  expect(await send({}, {}, { retry: { backoffMs: 0 } })).toMatchObject({ status: 'succeeded' });
  refusals = [554];
  expect(await send({}, {}, { retry: { backoffMs: 0 } })).toMatchObject({ error: { code: 'MailRefused' } });
  const [first, ...others] = peer.messages.map(({ messageId }) => messageId);
  expect(others.map((id) => id === first)).toEqual([true, false]);
});

it.each([
  ['{{ trigger.to }}', 'a@example.com, b@example.com'],
  ['{{ trigger.to }}', ['a@example.com', 'b@example.com']],
  [
    ['c@example.com', '{{ trigger.to }}'],
    ['a@example.com', 'b@example.com'],
  ],
  ['c@example.com, {{ trigger.to }}', 'a@example.com; b@example.com'],
  ['{{ trigger.to }} <c@example.com>', 'a@example.com, Cy'],
  ['{{ trigger.to }}', 'a@example.com\r\nBcc: b@example.com'],
])('sends nothing when %j is given %j', async (to, value) => {
  const { error } = await send({ to }, { to: value });
  expect(error.message).toMatch(/not one mail address|several addresses/);
  expect(peer.messages).toEqual([]);
});

it.each([
  ['a@example.com, {{ trigger.to }}', 'b@example.com'],
  [['a@example.com', '{{ trigger.to }} <b@example.com>', '{{ trigger.none }}'], 'Doe, Bo'],
  ['{{ trigger.to | raw }}', ['a@example.com', 'b@example.com']],
  ['{{ trigger.to | map: "email" }}', [{ email: 'a@example.com' }, { email: 'b@example.com' }]],
  ['{{ vars.TEAM }}', null],
])('takes %j as a list', async (to, value) => {
  await send({ to }, { to: value, none: null });
  expect(peer.messages[0].envelope.to).toEqual(['a@example.com', 'b@example.com']);
});

describe('attachments', () => {
  const stored = (stream, size = 2) => ({ stream, size, contentType: 'image/png', filename: 'señal.png' });
  const attach = (attachments, file?) =>
    perform(smtpNode, { url: peer.url, ...letter, attachments }, { openFile: async () => file });

  it('come from stored files and from given content', async () => {
    const given = [
      { filename: 'a.json', content: { id: 9007199254740993n } },
      { content: 'AP8=', encoding: 'base64' },
    ];
    await attach([[{ url: 'stored', size: 2 }], null, ...given], stored(Readable.from([Buffer.of(1, 2)])));
    expect(peer.messages[0].attachments).toMatchObject([
      { filename: 'señal.png', contentType: 'image/png', content: Buffer.of(1, 2) },
      { filename: 'a.json', contentType: 'application/json', content: Buffer.from('{"id":9007199254740993}') },
      { filename: 'attachment-3', content: Buffer.of(0, 255) },
    ]);
  });

  it('never come from a path or a URL', async () => {
    for (const file of [import.meta.filename, import.meta.url, { path: import.meta.filename }]) {
      const { error } = await send({ attachments: '{{ trigger.file }}' }, { file });
      expect(error).toMatchObject({
        code: 'InvalidSetting',
        message: expect.stringMatching(/attachments\[0\].*stored/),
      });
    }
    expect(peer.messages).toEqual([]);
  });

  it('fail the step when they are too large or break off', async () => {
    const large = stored(Readable.from([]), 26 * 1024 * 1024);
    expect(await failureOf(attach('stored', large))).toMatchObject({ code: 'LimitExceeded' });
    expect(large.stream.destroyed).toBe(true);
    const broken = stored(new Readable().destroy(new Error('Gone')));
    expect(await failureOf(attach('stored', broken))).toMatchObject({ code: 'AttachmentUnreadable', retryable: true });
    expect(peer.messages).toEqual([]);
  });
});

it('needs a server and a recipient to be deployed', () => {
  const nodes = [{ id: 'mail', type: 'smtp', config: { from: 'a@example.com', subject: 'Hi', htlm: '' } }];
  const { faults } = validateWorkflowFile(JSON.stringify({ name: 'mail', trigger: { type: 'manual' }, nodes }));
  expect(faults.map(({ fix }) => fix).sort()).toEqual([
    'Add `to`.',
    'Did you mean "html"?',
    'Give either `url` or `host`.',
  ]);
});
