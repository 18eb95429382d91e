import { buffer } from 'node:stream/consumers';
import { type ParsedMail, simpleParser } from 'mailparser';
import { SMTPServer, type SMTPServerOptions, type SMTPServerSession } from 'smtp-server';
import { listen } from '../ports.ts';
import type { TestCertificate } from './certificate.ts';

export interface ReceivedMail extends ParsedMail {
  /** Who the server was told to deliver to, whatever the headers say. */
  envelope: { from: string; to: string[] };
  raw: string;
  isEncrypted: boolean;
}

export interface SmtpServerOptions {
  /** The only login that it takes. Without one it asks for none. */
  login?: { username: string; password: string };
  /** With this it offers STARTTLS, or with `secure` starts with TLS. */
  certificate?: TestCertificate;
  secure?: boolean;
  /** Gives a reply code with which to refuse a recipient. */
  refuseRecipient?: (address: string) => number | undefined;
  /** Gives a reply code with which to refuse a mail that has been read. It is among `messages` all the same. */
  refuseMail?: (mail: ReceivedMail) => number | undefined | Promise<number | undefined>;
}

export interface TestSmtpServer {
  /** Such as `smtp://127.0.0.1:40123`, with the login if there is one. */
  url: string;
  port: number;
  messages: ReceivedMail[];
  openConnections(): number;
  close(): Promise<void>;
}

const refusal = (responseCode: number | undefined, reason = 'Not accepted') =>
  responseCode === undefined ? undefined : Object.assign(new Error(reason), { responseCode });

async function record(raw: Buffer, { envelope, secure }: SMTPServerSession): Promise<ReceivedMail> {
  const from = envelope.mailFrom ? envelope.mailFrom.address : '';
  const to = envelope.rcptTo.map(({ address }) => address);
  return { ...(await simpleParser(raw)), envelope: { from, to }, raw: raw.toString(), isEncrypted: secure };
}

/** A real SMTP server on loopback, which keeps what it is sent. */
export async function startSmtpServer(options: SmtpServerOptions = {}): Promise<TestSmtpServer> {
  const { login, certificate, secure = false, refuseRecipient, refuseMail } = options;
  const messages: ReceivedMail[] = [];
  const settings: SMTPServerOptions = {
    ...certificate,
    secure,
    logger: false,
    closeTimeout: 1,
    disableReverseLookup: true,
    allowInsecureAuth: true,
    disabledCommands: [...(login ? [] : ['AUTH']), ...(certificate ? [] : ['STARTTLS'])],
    onAuth({ username, password }, _session, done) {
      if (username === login?.username && password === login?.password) done(null, { user: username });
      // As careless as some real servers are.
      else done(refusal(535, `Wrong password ${password ?? ''}`));
    },
    onRcptTo: ({ address }, _session, done) => done(refusal(refuseRecipient?.(address))),
    onData(stream, session, done) {
      buffer(stream)
        .then(async (raw) => {
          const mail = await record(raw, session);
          messages.push(mail);
          return refusal(await refuseMail?.(mail));
        })
        .then(done, done);
    },
  };
  // A client that hangs up, or distrusts the certificate, is no fault of the server's.
  const server = new SMTPServer(settings).on('error', () => undefined);
  const port = await listen(server.server);
  const credentials = login ? `${encodeURIComponent(login.username)}:${encodeURIComponent(login.password)}@` : '';
  return {
    url: `${secure ? 'smtps' : 'smtp'}://${credentials}127.0.0.1:${port}`,
    port,
    messages,
    openConnections: () => server.connections.size,
    close: () => new Promise((resolve) => server.close(() => resolve())),
  };
}
