import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { Blobs } from '@warren/blobs';
import { eventually } from '@warren/testing';
import { createCertificate } from '@warren/testing/peers/certificate';
import { describeWithDovecot, startDovecot } from '@warren/testing/peers/dovecot';
import { Platform } from '../../test-support/platform.ts';
import { startImapProxy } from '../test-support/imap-proxy.ts';
import { corpusFile, deployListener, describeWithCorpus } from '../test-support/listeners.ts';

const mail = (subject, { headers = [], body = 'Hello', date = new Date() } = {}) =>
  [
    `From: Ann <ann@example.com>`,
    'To: a@example.com, b@example.com',
    `Subject: ${subject}`,
    `Date: ${date.toUTCString()}`,
    ...headers,
    '',
    body,
    '',
  ].join('\r\n');
const multipart = (subject, parts) =>
  mail(subject, {
    headers: ['Content-Type: multipart/mixed; boundary=cut'],
    body: `${parts.map((part) => `--cut\r\n${part.join('\r\n')}\r\n`).join('')}--cut--`,
  });
const attached = (name, bytes) => [
  `Content-Type: application/pdf; name="${name}"`,
  'Content-Transfer-Encoding: base64',
  '',
  bytes.toString('base64').replace(/.{76}/g, '$&\r\n'),
];
const subjectsOf = (output) => output?.emails.map(({ subject }) => subject) ?? null;

describeWithDovecot('the email trigger', () => {
  const platform = new Platform();
  let certificate, dovecot, account;
  // The second address is never dialled: the egress guard refuses it first.
  const resolver = async (host) => [{ address: host === 'closed.example' ? '127.0.0.2' : '127.0.0.1', family: 4 }];
  beforeAll(async () => {
    certificate = await createCertificate('imap.example');
    dovecot = await startDovecot(certificate);
    await (await platform.start({ replicas: 0 })).addReplica({ resolver });
  });
  afterAll(() => Promise.all([platform.stop(), dovecot.stop()]));
  beforeEach(() => (account = dovecot.newAccount()));

  function watch(config = {}) {
    const { username, password } = account;
    return deployListener(platform, 'email', {
      imapHost: '127.0.0.1',
      port: dovecot.port,
      useSsl: false,
      username,
      password,
      ...config,
    });
  }
  async function watchThroughProxy(config = {}) {
    const proxy = await startImapProxy(dovecot.port);
    return { proxy, ...(await watch({ port: proxy.port, ...config })) };
  }
  const appendAll = (...subjects) =>
    account.withClient(async (client) => {
      for (const subject of subjects) await client.append('INBOX', mail(subject));
    });
  const inInbox = (work) => account.withClient((client) => client.mailboxOpen('INBOX').then(() => work(client)));
  const unread = () => inInbox((client) => client.search({ seen: false }, { uid: true }));
  const expectSubjects = ({ outputs }, subjects) =>
    eventually(async () => expect((await outputs()).flatMap(subjectsOf)).toEqual(subjects));

  describe('over TLS', () => {
    const secure = (config) =>
      watch({
        imapHost: 'imap.example',
        port: dovecot.tlsPort,
        useSsl: true,
        caCertificate: certificate.cert,
        ...config,
      });

    it('gives every field of the specification, with attachments as blobs', async () => {
      const pdf = randomBytes(1_500_000);
      const text = [
        'Content-Type: text/plain; charset=ISO-8859-2',
        'Content-Transfer-Encoding: quoted-printable',
        '',
        '=A3=F3d=BC',
      ];
      await account.append(multipart('=?UTF-8?Q?5=E2=82=AC?=', [text, attached('=?UTF-8?B?R3LDtsOfZS5wZGY=?=', pdf)]));
      await account.append(mail('Page', { headers: ['Content-Type: text/html'], body: '<p>Hi</p>' }));
      const output = await (await secure()).poll();
      expect(output).toMatchObject({
        ...{ count: 2, mailbox: 'INBOX', searchCriteria: 'UNSEEN' },
        emails: [
          {
            ...{ id: expect.stringMatching(/^\d+-1$/), subject: '5€', from: 'ann@example.com', fromName: 'Ann' },
            ...{ to: 'a@example.com, b@example.com', bodyText: 'Łódź', bodyHtml: '' },
            attachments: [{ filename: 'Größe.pdf', contentType: 'application/pdf', size: pdf.length }],
          },
          { bodyText: 'Hi', bodyHtml: '<p>Hi</p>\n', attachments: [] },
        ],
      });
      const blobs = platform.replicas[0].appOf('trigger-ingress').get(Blobs);
      const { stream } = await blobs.open(platform.organisationId, output.emails[0].attachments[0].url);
      expect(pdf.equals(await buffer(stream))).toBe(true);
      expect(await unread()).toEqual([]);
    });

    it('upgrades with STARTTLS', async () => {
      await appendAll('a');
      const upgrade = { port: dovecot.port, useSsl: false, startTls: true };
      await expect((await secure({ ...upgrade, caCertificate: undefined })).poll()).rejects.toThrow(/certificate/);
      expect(subjectsOf(await (await secure(upgrade)).poll())).toEqual(['a']);
    });

    it.each([
      ['an unknown authority', { caCertificate: undefined }, /self.signed certificate/],
      ['a certificate for another name', { imapHost: 'other.example' }, /other\.example.* is not in the cert/],
      ['an address that the egress guard refuses', { imapHost: 'closed.example' }, /WARREN_EGRESS_ALLOW/],
      ['a wrong password', { password: '{{ secrets.HOOK }}' }, /refused the login: Authentication failed/],
      ['a missing mailbox', { mailbox: 'No" such' }, /There is no mailbox "No\\" such"/],
    ])('names %s', async (_, config, cause) => {
      const { poll, expectHealth } = await secure(config);
      await expect(poll()).rejects.toThrow(cause);
      await expectHealth('failing', cause);
    });
  });

  describe('searching', () => {
    it.each([
      ['Unread', ['recent', 'flagged', 'old']],
      ['all', ['read', 'recent', 'flagged', 'old']],
      ['FLAGGED', ['flagged']],
      ['RECENT', ['recent', 'flagged', 'old']],
      ['SENTON', ['read', 'recent', 'flagged']],
    ])('finds each mail for %s once', async (searchCriteria, subjects) => {
      await account.append(mail('read'));
      await inInbox((client) => client.messageFlagsAdd('1', ['\\Seen']));
      await account.append(mail('recent'));
      await account.append(mail('flagged'), { flags: ['\\Flagged'] });
      await account.append(mail('old', { date: new Date('2020-01-01') }));
      const { poll } = await watch({ searchCriteria, markAsRead: false });
      expect([subjectsOf(await poll()), await poll()]).toEqual([subjects, null]);
      expect(await unread()).toEqual([2, 3, 4]);
    });

    it('delivers an old mail that is flagged later', async () => {
      await appendAll('old');
      await account.append(mail('new'), { flags: ['\\Flagged'] });
      const listener = await watch({ searchCriteria: 'FLAGGED' });
      await listener.poll();
      await inInbox((client) => client.messageFlagsAdd('1', ['\\Flagged']));
      await expectSubjects(listener, ['new', 'old']);
    });

    it('delivers a recent mail that another client saw first', async () => {
      const { id, poll } = await watch({ searchCriteria: 'RECENT' });
      expect(await poll()).toBeNull();
      await platform.setState(id, 'disabled');
      await appendAll('a');
      await unread();
      await platform.setState(id, 'enabled');
      expect(subjectsOf(await poll())).toEqual(['a']);
    });

    it('finds nothing in 13:* when 12 is handled', async () => {
      await appendAll(...'abcdefghijkl');
      const { proxy, poll } = await watchThroughProxy({ searchCriteria: 'ALL' });
      expect([(await poll()).count, (await poll()).count, await poll()]).toEqual([10, 2, null]);
      expect(proxy.commands.findLast((command) => command.includes('SEARCH'))).toMatch(/UID 13:\*$/);
    });

    it('delivers a new mail that takes a used UID, and no old one under a new UID', async () => {
      const [old, arrived] = [mail('old'), new Date('2026-01-01')];
      const fill = (mails) =>
        account.withClient(async (client) => {
          await client.mailboxDelete('Orders').catch(() => undefined);
          await client.mailboxCreate('Orders');
          for (const each of mails) await client.append('Orders', each, [], arrived);
        });
      await fill([old]);
      const { poll } = await watch({ mailbox: 'Orders' });
      expect((await poll()).emails).toMatchObject([{ uid: 1, subject: 'old' }]);
      await fill([mail('new'), old]);
      expect((await poll()).emails).toMatchObject([{ uid: 1, subject: 'new' }]);
    });
  });

  describe('waiting', () => {
    it('hears of mail through IDLE, and takes it all in runs of maxEmails', async () => {
      const listener = await watchThroughProxy({ maxEmails: 2, pollIntervalSeconds: 3600 });
      await listener.poll();
      await eventually(() => expect(listener.proxy.commands.at(-1)).toMatch(/IDLE$/));
      await appendAll(...'abcde');
      await expectSubjects(listener, [...'abcde']);
      expect(Math.max(...(await listener.outputs()).map(({ count }) => count))).toBe(2);
    });

    it('polls a server that has no IDLE', async () => {
      const listener = await watchThroughProxy({ pollIntervalSeconds: 1 });
      listener.proxy.rewrite = (reply) => reply.replaceAll(' IDLE', '');
      await listener.poll();
      await appendAll('a');
      await expectSubjects(listener, ['a']);
      expect(listener.proxy.commands.join()).not.toContain('IDLE');
    });

    it('shows the outage of a server that goes silent, and then delivers once', async () => {
      const listener = await watchThroughProxy({ stallTimeoutSeconds: 1, pollIntervalSeconds: 3600 });
      await listener.poll();
      listener.proxy.isSilent = true;
      await appendAll('a');
      await listener.expectHealth('failing', /did not answer within 1 s/);
      listener.proxy.isSilent = false;
      await listener.expectHealth('healthy', /did not answer/);
      expect(await listener.poll()).toBeNull();
      await expectSubjects(listener, ['a']);
    });

    it('has one connection and starts one run after four reconnections', async () => {
      const listener = await watchThroughProxy();
      for (let drops = 0; drops < 4; drops++) await listener.poll().then(listener.proxy.dropAll);
      await listener.poll();
      await appendAll('a');
      await expectSubjects(listener, ['a']);
      expect([await listener.poll(), listener.proxy.clients.size]).toEqual([null, 1]);
      await platform.setState(listener.id, 'disabled');
      await eventually(() => expect(listener.proxy.clients.size).toBe(0));
    });
  });

  describe('faults', () => {
    const refuse = (command, client) => client.write(`${command.split(' ')[0]} NO Not now\r\n`);
    const hangUp = (_, client) => client.destroy();
    function failAt(proxy, pattern, fail, times = 1) {
      proxy.intercept = (command, client) => pattern.test(command) && times-- > 0 && (fail(command, client), true);
    }

    it.each([
      ['is refused', refuse],
      ['breaks the connection', hangUp],
    ])('delivers 4, 5 and 6 once each when the first fetch of 5 %s', async (_, fail) => {
      await appendAll(...'123');
      const { proxy, poll, outputs, expectHealth } = await watchThroughProxy();
      failAt(proxy, /FETCH 5 .*BODY/, fail);
      await poll();
      await appendAll(...'456');
      await poll();
      await expectHealth('failing', /UID 5 could not be fetched/);
      await poll();
      expect(await poll()).toBeNull();
      expect((await outputs()).flatMap(subjectsOf)).toEqual([...'123465']);
      expect(await unread()).toEqual([]);
    });

    it('leaves no blob of a mail whose download broke off', async () => {
      await account.append(
        multipart('big', [attached('small', randomBytes(10)), attached('large', randomBytes(1_500_000))]),
      );
      const count = async () => (await platform.database.query('SELECT count(*)::int FROM ingress.blobs'))[0].count;
      const before = await count();
      const { proxy, poll } = await watchThroughProxy();
      failAt(proxy, /BODY.PEEK\[\]<1048576/, hangUp);
      await expect(poll()).rejects.toThrow('UID 1 could not be fetched');
      expect(await count()).toBe(before);
      expect((await poll()).emails[0].attachments).toMatchObject([{ size: 10 }, { size: 1_500_000 }]);
    });

    it('marks as read only what is stored, and finishes that after a break', async () => {
      await appendAll('a');
      const { id, proxy, poll } = await watchThroughProxy();
      const table = 'ingress.accepted_deliveries';
      await platform.database.query(`ALTER TABLE ${table} ADD CONSTRAINT held CHECK (workflow_id <> '${id}')`);
      await expect(poll()).rejects.toThrow('The poll failed');
      expect(await unread()).toEqual([1]);
      await platform.database.query(`ALTER TABLE ${table} DROP CONSTRAINT held`);
      failAt(proxy, /STORE/, hangUp);
      expect([subjectsOf(await poll()), await unread()]).toEqual([['a'], [1]]);
      expect([await poll(), await unread()]).toEqual([null, []]);
    });

    it('steps over a broken mail and one that is too large, and leaves them unread', async () => {
      await account.append(multipart('broken', Array(1100).fill(['', 'part'])));
      await appendAll('large', 'fine');
      const { id, proxy, poll, expectHealth } = await watchThroughProxy();
      proxy.rewrite = (reply) =>
        reply.includes('"large"') ? reply.replace(/RFC822.SIZE \d+/, 'RFC822.SIZE 60000000') : reply;
      expect([subjectsOf(await poll()), await poll(), await unread()]).toEqual([['fine'], null, [1, 2]]);
      await expectHealth('healthy', /UID 2 was skipped. It is over the limit/);
      expect((await platform.deliveries(id, { outcome: 'refused' }))[1].reason).toMatch(
        /UID 1 was skipped.*child nodes/,
      );
    });

    it('hides a password that the server repeats', async () => {
      const { proxy, poll } = await watchThroughProxy({ password: '{{ secrets.HOOK }}' });
      failAt(proxy, /AUTHENTICATE|LOGIN/, (command, client) =>
        client.write(`${command.split(' ')[0]} NO test-key is wrong\r\n`),
      );
      await expect(poll()).rejects.toThrow('[secret] is wrong');
      expect(await platform.writtenText()).not.toContain('test-key');
    });
  });

  describeWithCorpus('the public mails', () => {
    it('reads each as expected', async () => {
      const rows = JSON.parse(corpusFile('emails/expected.json'));
      await account.withClient(async (client) => {
        for (const { file, mboxFromLine } of rows) {
          const bytes = corpusFile('emails', file);
          await client.append('INBOX', mboxFromLine ? bytes.subarray(bytes.indexOf('\n') + 1) : bytes);
        }
      });
      const { emails } = await (await watch({ maxEmails: 100 })).poll();
      const names = (attachments) => attachments.flatMap(({ filename }) => filename ?? []);
      expect(rows).toHaveLength(42);
      expect(
        emails.map((each, at) => [rows[at].file, each.subject, each.from, names(each.attachments), each.bodyText]),
      ).toEqual(
        rows.map((row) => [
          row.file,
          row.subject,
          row.from,
          row.attachments,
          expect.stringContaining(row.textContains ?? ''),
        ]),
      );
    });
  });
});
