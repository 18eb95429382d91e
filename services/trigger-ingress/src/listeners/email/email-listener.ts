import type { EmailConfig, Json } from '@warren/contracts';
import { backoffMs, type Listener, type Surroundings, type Turn } from '../listener.ts';
import { ImapConnection } from './imap-connection.ts';
import { cursorFor } from './mail-cursor.ts';
import { MailboxPoll } from './mailbox-poll.ts';

/** Whoever deploys and then polls by hand expects to get the mail that was waiting. */
const FIRST_PAUSE_MS = 5000;

/** Polls a mailbox over one lasting connection, on which the server can say when a poll is worth it. */
export class EmailListener implements Listener {
  readonly source: Json;
  readonly firstPauseMs: number;
  private connection?: ImapConnection;
  private readonly suspects = new Set<number>();

  constructor(
    private readonly config: EmailConfig,
    private readonly surroundings: Surroundings,
  ) {
    const { imapHost, username, mailbox } = config;
    this.source = [imapHost.toLowerCase(), username, /^inbox$/i.test(mailbox) ? 'INBOX' : mailbox];
    this.firstPauseMs = Math.min(FIRST_PAUSE_MS, this.pauseMs(0));
  }

  pauseMs(failures: number): number {
    const intervalMs = this.config.pollIntervalSeconds * 1000;
    return failures === 0 ? intervalMs : backoffMs(failures, 2000, intervalMs);
  }

  async takeTurn(turn: Turn): Promise<void> {
    const { config, surroundings, suspects } = this;
    try {
      const { connection, uidValidity, uidNext } = await this.openMailbox(turn);
      const parts = { config, surroundings, connection, turn, suspects };
      await new MailboxPoll(parts, cursorFor(uidValidity, turn.cursor)).run(uidNext);
    } catch (error) {
      if (this.connection?.loss) this.disconnect();
      throw error;
    }
  }

  private async openMailbox(turn: Turn) {
    const kept = this.connection;
    try {
      if (kept?.loss) throw kept.loss;
      if (kept) return { connection: kept, ...(await kept.select()) };
    } catch (error) {
      this.disconnect();
      // Whoever waits for this poll is better served by a new connection than by the news that the old one is lost.
      if (!turn.request) throw error;
      await turn.report((error as Error).message);
    }
    const connection = (this.connection = await ImapConnection.open(this.config, this.surroundings));
    try {
      return { connection, ...(await connection.select()) };
    } catch (error) {
      this.disconnect();
      throw error;
    }
  }

  private disconnect(): void {
    this.connection?.close();
    this.connection = undefined;
  }
}
