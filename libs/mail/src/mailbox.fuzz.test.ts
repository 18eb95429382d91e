import { fuzz, mutationsOf, unlessRefused } from '@warren/testing/fuzz';
import { readMailbox, splitMailboxes } from './mailbox.ts';

it('reads only mailboxes that hold one address and no line break, and that read the same when written back', () =>
  fuzz(mutationsOf(['"Doe, \\"Jo\\"" <jo@example.com>; a+b@example.com, Bo <b@example.com>']), async (list) => {
    for (const text of splitMailboxes(list)) {
      const mailbox = await unlessRefused('MailError', () => readMailbox(text));
      if (!mailbox) continue;
      expect(mailbox.address).toMatch(/^[^@\s,;<>]+@[^@\s,;<>]+$/);
      expect(mailbox.name).not.toMatch(/[\r\n]/);
      expect(readMailbox(`"${mailbox.name.replace(/["\\]/g, '\\$&')}" <${mailbox.address}>`)).toEqual(mailbox);
    }
  }));
