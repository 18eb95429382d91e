import { type EmailConfig, type JsonObject, listenerLimits, Refusal } from '@warren/contracts';
import type { SearchObject } from 'imapflow';
import { ListenerFault, type Surroundings, type Turn } from '../listener.ts';
import { jsonBytesOf } from '../sources.ts';
import type { ImapConnection } from './imap-connection.ts';
import { type MailCursor, withHandled } from './mail-cursor.ts';
import { BrokenMail, readMail } from './read-mail.ts';
import { firstOutside, outside } from './uid-ranges.ts';

interface Taken {
  uid: number;
  fingerprint: string;
  /** Left out for one that is stepped over for good. */
  email?: JsonObject;
}

export interface PollParts {
  config: EmailConfig;
  surroundings: Surroundings;
  connection: ImapConnection;
  turn: Turn;
  /** The UIDs whose fetch has failed, the longest ago first. They go last, in case one breaks the connection. */
  suspects: Set<number>;
}

const QUERIES: Record<EmailConfig['searchCriteria'], () => SearchObject> = {
  UNSEEN: () => ({ seen: false }),
  ALL: () => ({}),
  FLAGGED: () => ({ flagged: true }),
  RECENT: () => ({}),
  SENTON: () => ({ sentOn: new Date() }),
};

/** One look into an open mailbox. */
export class MailboxPoll {
  private batch: Taken[] = [];
  private batchBytes = 0;

  constructor(
    private readonly parts: PollParts,
    private cursor: MailCursor,
  ) {}

  /** A mail that cannot be fetched fails the poll, but only after the others have been stored. */
  async run(uidNext: number): Promise<void> {
    const { config, connection, turn, suspects } = this.parts;
    await this.markAsRead();
    let taken = 0;
    let failure: ListenerFault | undefined;
    for (const uid of await this.findNew(uidNext)) {
      if (taken === config.maxEmails) {
        turn.continueSoon();
        break;
      }
      suspects.delete(uid);
      const mail = await this.take(uid).catch((error: unknown) => {
        if (!(error instanceof ListenerFault)) throw error;
        failure ??= new ListenerFault(error.code, `The mail with UID ${uid} could not be fetched. ${error.message}`);
        suspects.add(uid);
      });
      if (mail) await this.add(mail);
      if (mail) taken++;
      if (connection.loss) break;
    }
    await this.storeBatch();
    if (!connection.loss) await this.markAsRead();
    const fault = failure ?? connection.loss;
    if (fault) throw fault;
  }

  private async findNew(uidNext: number): Promise<number[]> {
    const { config, connection, suspects } = this.parts;
    const from = Math.max(firstOutside(this.cursor.handled), await this.recentFrom(uidNext));
    const found = await connection.search({ ...QUERIES[config.searchCriteria](), uid: `${from}:*` });
    // A range that ends in `*` holds the newest mail even when that is below its start.
    const uids = new Set(outside(this.cursor.handled, found).filter((uid) => uid >= from));
    for (const uid of suspects) if (!uids.delete(uid)) suspects.delete(uid);
    return [...uids, ...suspects];
  }

  /** The server tells only one connection that a mail is recent, so a reconnection would lose it. */
  private async recentFrom(uidNext: number): Promise<number> {
    if (this.parts.config.searchCriteria !== 'RECENT') return 1;
    if (this.cursor.recentFrom !== null) return this.cursor.recentFrom;
    const [recentFrom = uidNext] = await this.parts.connection.search({ recent: true });
    await this.store({ ...this.cursor, recentFrom });
    return recentFrom;
  }

  private async take(uid: number): Promise<Taken> {
    const { connection, surroundings, turn } = this.parts;
    const { size, fingerprint } = await connection.describe(uid);
    if (this.cursor.renumbered.includes(fingerprint)) return { uid, fingerprint };
    try {
      if (size > listenerLimits.emailBytes) {
        throw new BrokenMail(`It is over the limit of ${listenerLimits.emailBytes} bytes.`);
      }
      const mail = await readMail(await connection.download(uid), surroundings);
      return { uid, fingerprint, email: { id: `${this.cursor.uidValidity}-${uid}`, uid, ...mail } };
    } catch (error) {
      if (error instanceof Refusal) throw new ListenerFault(error.code, error.message);
      if (!(error instanceof BrokenMail)) throw connection.explain(error);
      await turn.report(`The mail with UID ${uid} was skipped. ${error.message}`);
      return { uid, fingerprint };
    }
  }

  private async add(mail: Taken): Promise<void> {
    const bytes = jsonBytesOf(mail.email);
    if (this.batchBytes + bytes > listenerLimits.batchBytes) await this.storeBatch();
    this.batch.push(mail);
    this.batchBytes += bytes;
  }

  private async storeBatch(): Promise<void> {
    const { mailbox, searchCriteria, markAsRead } = this.parts.config;
    const batch = this.batch.splice(0);
    this.batchBytes = 0;
    if (batch.length === 0) return;
    const emails = batch.flatMap(({ email }) => (email ? [email] : []));
    const toMark = batch.filter(({ email }) => email && markAsRead).map(({ uid }) => uid);
    await this.store(
      { ...withHandled(this.cursor, batch), unmarked: [...this.cursor.unmarked, ...toMark] },
      emails.length > 0 ? { emails, count: emails.length, mailbox, searchCriteria } : undefined,
    );
  }

  /** Only what is stored already. If this is cut short, the next poll does it. */
  private async markAsRead(): Promise<void> {
    const { connection, turn } = this.parts;
    const { unmarked } = this.cursor;
    if (unmarked.length === 0) return;
    if (!(await connection.markAsRead(unmarked))) await turn.report('The IMAP server refused to mark mail as read.');
    await this.store({ ...this.cursor, unmarked: [] });
  }

  private async store(cursor: MailCursor, output?: JsonObject): Promise<void> {
    await this.parts.turn.store(cursor, output && [{ output }]);
    this.cursor = cursor;
  }
}
