import { isIP } from 'node:net';
import type { Readable } from 'node:stream';
import { type EmailConfig, listenerLimits } from '@warren/contracts';
import { ImapFlow, type SearchObject } from 'imapflow';
import { ListenerFault, type Surroundings } from '../listener.ts';
import { connectionFault, fingerprintOf } from '../sources.ts';

/** Mail comes in bursts, and one run can take them all. */
const GATHER_MS = 1000;
const CHUNK_BYTES = 1024 * 1024;
/** A mail comes in chunks, but a server may ignore that and send it whole. */
const MOST_RESPONSE_BYTES = listenerLimits.emailBytes + CHUNK_BYTES;

interface ImapError extends NodeJS.ErrnoException {
  authenticationFailed?: boolean;
  mailboxMissing?: boolean;
  responseText?: string;
}

export const portOf = ({ port, useSsl }: EmailConfig): number => port ?? (useSsl ? 993 : 143);

function imapFault(error: unknown, config: EmailConfig): Error {
  const { authenticationFailed, mailboxMissing, responseText, code = '' } = error as ImapError;
  if (authenticationFailed) {
    return new ListenerFault(
      'AuthenticationError',
      `The IMAP server refused the login: ${responseText ?? 'no reason'}`,
    );
  }
  if (mailboxMissing) return new ListenerFault('ImapError', `There is no mailbox ${JSON.stringify(config.mailbox)}.`);
  if (responseText) return new ListenerFault('ImapError', `The IMAP server answered: ${responseText}`);
  if (/TIME_?OUT/.test(code)) {
    return new ListenerFault('Timeout', `The IMAP server did not answer within ${config.stallTimeoutSeconds} s.`);
  }
  return connectionFault('the IMAP server', error);
}

/** One connection to a mailbox. Between commands it idles, and wakes the listener for new mail or its own end. */
export class ImapConnection {
  private readonly client: ImapFlow;
  private lostTo?: unknown;

  /** Dials only the addresses that the egress guard gave, and still checks the certificate against the host's name. */
  static async open(config: EmailConfig, surroundings: Surroundings): Promise<ImapConnection> {
    let failure: unknown;
    try {
      for (const { address } of await surroundings.egress.resolve(config.imapHost)) {
        surroundings.signal.throwIfAborted();
        const connection = new ImapConnection(config, surroundings, address);
        try {
          return await connection.logIn();
        } catch (error) {
          connection.close();
          failure = error;
          // Another address would refuse the same password, and count it against the account.
          if ((error as ImapError).authenticationFailed) break;
        }
      }
    } catch (error) {
      failure = error;
    }
    throw imapFault(failure, config);
  }

  private constructor(
    private readonly config: EmailConfig,
    private readonly surroundings: Surroundings,
    address: string,
  ) {
    const { imapHost, useSsl, startTls, caCertificate, username, password } = config;
    const timeoutMs = config.stallTimeoutSeconds * 1000;
    this.client = new ImapFlow({
      host: address,
      servername: isIP(imapHost) ? undefined : imapHost,
      port: portOf(config),
      secure: useSsl,
      doSTARTTLS: useSsl ? undefined : startTls,
      tls: caCertificate === undefined ? undefined : { ca: caCertificate },
      auth: { user: username, pass: password },
      logger: false,
      // It has no RECENT.
      disableIMAP4rev2: true,
      autoIdleDelay: 50,
      connectionTimeout: timeoutMs,
      greetingTimeout: timeoutMs,
      // After this much silence the library sends NOOP, and after as much again it gives the connection up.
      socketTimeout: timeoutMs,
      maxResponseSize: MOST_RESPONSE_BYTES,
    });
    this.client.on('error', (error) => (this.lostTo ??= error));
    surroundings.signal.addEventListener('abort', this.close);
  }

  /** Why the connection is no more, if so. */
  get loss(): Error | undefined {
    if (this.client.usable && !this.lostTo) return undefined;
    return imapFault(this.lostTo ?? new Error('The server closed it.'), this.config);
  }

  readonly close = (): void => {
    this.surroundings.signal.removeEventListener('abort', this.close);
    this.client.removeAllListeners('close');
    this.client.close();
  };

  /** Opens the mailbox afresh, which is the one way to learn its UIDVALIDITY from every server. */
  async select(): Promise<{ uidValidity: string; uidNext: number }> {
    const { uidValidity, uidNext } = await this.ask(() => this.client.mailboxOpen(this.config.mailbox));
    return { uidValidity: String(uidValidity), uidNext };
  }

  async search(query: SearchObject): Promise<number[]> {
    const uids = await this.ask(() => this.client.search(query, { uid: true }));
    if (!uids) throw this.loss ?? new ListenerFault('ImapError', 'The IMAP server refused the search.');
    return uids;
  }

  /** The fingerprint is the same under any UID. */
  async describe(uid: number): Promise<{ size: number; fingerprint: string }> {
    const query = { size: true, internalDate: true, envelope: true };
    const found = await this.ask(() => this.client.fetchOne(String(uid), query, { uid: true }));
    if (!found) throw this.loss ?? notSent();
    const { size = 0, internalDate, envelope } = found;
    return { size, fingerprint: fingerprintOf([size, internalDate, envelope]) };
  }

  /** It leaves the mail unread. Pass an error of the stream to `explain`. */
  async download(uid: number): Promise<Readable> {
    const options = { uid: true, chunkSize: CHUNK_BYTES, maxBytes: listenerLimits.emailBytes };
    const { content } = await this.ask(() => this.client.download(String(uid), undefined, options));
    if (!content) throw this.loss ?? notSent();
    return content;
  }

  /** Resolves to whether the server allowed it. */
  async markAsRead(uids: number[]): Promise<boolean> {
    const isMarked = await this.ask(() => this.client.messageFlagsAdd(uids, ['\\Seen'], { uid: true, silent: true }));
    if (this.loss) throw this.loss;
    return isMarked;
  }

  explain(error: unknown): Error {
    return imapFault(this.lostTo ?? error, this.config);
  }

  private async logIn(): Promise<this> {
    const { client, surroundings, config } = this;
    await client.connect();
    client.on('close', () => surroundings.wake(GATHER_MS));
    client.on('exists', () => surroundings.wake(GATHER_MS));
    if (config.searchCriteria === 'FLAGGED') client.on('flags', () => surroundings.wake(GATHER_MS));
    return this;
  }

  private ask<Result>(command: () => Promise<Result>): Promise<Result> {
    return command().catch((error: unknown) => {
      throw this.explain(error);
    });
  }
}

const notSent = () => new ListenerFault('ImapError', 'The IMAP server did not send it.');
