import { Readable } from 'node:stream';
import { EgressError } from '@warren/runtime';
import { eventually, freePort } from '@warren/testing';
import { createCertificate } from '@warren/testing/peers/certificate';
import { startSmtpServer } from '@warren/testing/peers/smtp';
import { readMailbox, readSmtpUrl, sendMail, splitMailboxes } from './index.ts';

const host = 'mail.example.com';
const login = { username: 'ann@example.com', password: 'p@ss/w?rd#1' };
const letter = { from: 'warren@example.com', to: 'bo@example.com', subject: 'Hello', text: 'Hi' };
const toLoopback = { resolve: async () => [{ address: '127.0.0.1', family: 4 }] };
const certificate = await createCertificate(host);

let peer;
const send = (server = {}, message = {}, signal = AbortSignal.timeout(20_000)) =>
  sendMail(toLoopback, { host, port: peer.port, ...server }, { ...letter, ...message }, signal);

describe('sendMail', () => {
  afterEach(() => peer.close());

  it('delivers to every recipient, and names no blind copy', async () => {
    peer = await startSmtpServer({ login });
    const receipt = await send(readSmtpUrl(peer.url), {
      to: 'Doe, Jörg <jorg@example.com>',
      cc: ['c@example.com'],
      bcc: 'blind@example.com',
      id: 'abc-1',
      attachments: [{ filename: 'Größe.bin', content: Readable.from([Buffer.of(0, 10, 255)]) }],
    });
    const [mail] = peer.messages;
    expect(receipt).toMatchObject({ messageId: '<abc-1@example.com>', accepted: mail.envelope.to, rejected: [] });
    expect(mail.envelope.to).toEqual(['jorg@example.com', 'c@example.com', 'blind@example.com']);
    expect(mail.to.value).toEqual([{ name: 'Doe, Jörg', address: 'jorg@example.com' }]);
    expect(mail.attachments).toMatchObject([{ filename: 'Größe.bin', content: Buffer.of(0, 10, 255) }]);
    expect(mail.raw).not.toContain('blind@');
    await eventually(() => expect(peer.openConnections()).toBe(0));
  });

  it('keeps text as text', async () => {
    peer = await startSmtpServer();
    const sly = 'x\r\nX-Added: 1\r\n\r\n';
    const text = 'a\n.\nMAIL FROM:<x@example.com>\n';
    await send({}, { subject: sly, text, attachments: [{ filename: sly, contentType: `a/b${sly}`, content: '.' }] });
    await send({}, { subject: '=?UTF-8?B?SGk=?=' });
    expect(peer.messages[0].raw).not.toMatch(/^X-Added/m);
    expect(peer.messages[0].text).toBe(text);
    expect(peer.messages[1].subject).toBe('=?UTF-8?B?SGk=?=');
  });

  it.each([
    ['tls', true],
    ['starttls', false],
    ['auto', false],
  ])('checks the certificate against the host name with %s', async (security, secure) => {
    peer = await startSmtpServer({ certificate, secure, login });
    const server = { security, ...login, ca: certificate.cert };
    const distrusted = { code: 'TlsError', retryable: false };
    await expect(send({ ...server, ca: undefined })).rejects.toMatchObject(distrusted);
    await expect(send({ ...server, host: 'other.example.com' })).rejects.toMatchObject(distrusted);
    await send(server);
    await send({ ...server, ca: undefined, verifyCertificate: false });
    expect(peer.messages.map(({ isEncrypted }) => isEncrypted)).toEqual([true, true]);
  });

  it('sends no password in the clear unless told to', async () => {
    peer = await startSmtpServer({ login });
    await expect(send(login)).rejects.toMatchObject({ code: 'TlsError', retryable: false });
    await expect(send({ ...login, security: 'tls' })).rejects.toMatchObject({ code: 'TlsError', retryable: false });
    await send({ ...login, security: 'none' });
    expect(peer.messages).toHaveLength(1);
  });

  it('says what failed, and whether to try again', async () => {
    peer = await startSmtpServer({ login, refuseRecipient: (address) => Number.parseInt(address) || undefined });
    const server = readSmtpUrl(peer.url);
    const failureOf = (...given) => send(...given).catch(({ code, retryable, message }) => [code, retryable, message]);
    expect(await failureOf({ ...server, password: 'guess' })).toEqual([
      'AuthenticationFailed',
      false,
      "The mail server's login failed: 535 Wrong password [password]",
    ]);
    expect(await failureOf(server, { to: '550@x.com' })).toEqual(['MailRefused', false, expect.stringMatching(/550/)]);
    expect(await failureOf(server, { to: '451@x.com' })).toEqual(['MailRefused', true, expect.stringMatching(/451/)]);
    expect(await failureOf({ port: await freePort() })).toEqual([
      'ConnectionError',
      true,
      expect.stringMatching(/ECONNREFUSED/),
    ]);
    expect(await send(server, { cc: '550@x.com' })).toMatchObject({ accepted: [letter.to], rejected: ['550@x.com'] });
  });

  it.each([host, '127.0.0.1'])('asks the egress guard about %s', async (name) => {
    peer = await startSmtpServer();
    const refusing = { resolve: () => Promise.reject(new EgressError('EgressRefused', 'No.')) };
    const sending = sendMail(refusing, { host: name, port: peer.port }, letter, AbortSignal.timeout(20_000));
    await expect(sending).rejects.toMatchObject({ code: 'EgressRefused', retryable: false });
  });

  it('hangs up when its signal aborts', async () => {
    const stop = new AbortController();
    peer = await startSmtpServer({
      certificate,
      refuseMail: () => new Promise(() => stop.abort(new Error('Stopped'))),
    });
    await expect(send({ ca: certificate.cert }, {}, stop.signal)).rejects.toThrow('Stopped');
    await eventually(() => expect(peer.openConnections()).toBe(0));
  });
});

describe('addresses', () => {
  it.each([
    'a@x.com, b@x.com',
    'a@x.com b@x.com',
    'A <a@x.com>, B <b@x.com>',
    'a@x.com, B <b@x.com>',
    'team: a@x.com;',
    'a@x.com\r\nBcc: b@x.com',
    'nobody',
  ])('refuses %j as one mailbox', (text) => expect(() => readMailbox(text)).toThrow('is not one mail address'));

  it('splits a list outside quotes', () => {
    expect(splitMailboxes('"Doe, J" <a@x.com>; b@x.com,').map(readMailbox)).toEqual([
      { name: 'Doe, J', address: 'a@x.com' },
      { name: '', address: 'b@x.com' },
    ]);
  });
});

describe('readSmtpUrl', () => {
  it('reads every part', () => {
    expect(readSmtpUrl('smtps://a%40b:p%2F@[::1]:2465?verifyCertificate=false')).toEqual({
      host: '::1',
      port: 2465,
      username: 'a@b',
      password: 'p/',
      security: 'tls',
      verifyCertificate: false,
    });
  });

  it.each(['http://a:hunter2@h', 'smtp://a:1/hunter2@h', 'smtp://a:1?hunter2@h', 'smtp://a:hunter2@h?sendmail=true'])(
    'refuses %s without quoting it',
    (url) => expect(() => readSmtpUrl(url)).toThrow(/^(?!.*hunter2).*URL/),
  );
});
