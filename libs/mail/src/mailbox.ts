import { MailError } from './mail-error.ts';

export interface Mailbox {
  name: string;
  address: string;
}

const MOST_LENGTH = 600;
const MOST_ADDRESS_LENGTH = 254;
const ADDRESS = /^[\p{L}\p{M}\p{N}!#$%&'*+/=?^_`{|}~.-]+@[\p{L}\p{M}\p{N}_-]+(?:\.[\p{L}\p{M}\p{N}_-]+)*$/u;
const NAMED = /^(?:"(?<quoted>(?:[^"\\]|\\.)*)"|(?<plain>[^<>]*?))\s*<(?<address>[^<>]*)>$/;
/** The `a@example.com, Bo` of `a@example.com, Bo <b@example.com>`. */
const NAME_HOLDS_ADDRESS = /@.*[,;]/;

function parse(text: string): Mailbox | undefined {
  if (text.length > MOST_LENGTH || /[\p{Cc}\p{Cs}]/u.test(text)) return undefined;
  const { quoted, plain = '', address = text } = NAMED.exec(text)?.groups ?? {};
  if (address.length > MOST_ADDRESS_LENGTH || !ADDRESS.test(address) || NAME_HOLDS_ADDRESS.test(plain))
    return undefined;
  return { name: quoted?.replace(/\\(.)/g, '$1') ?? plain, address };
}

/** Reads exactly one `a@example.com` or `Name <a@example.com>`. Mail libraries would make several of one text. */
export function readMailbox(text: string): Mailbox {
  const mailbox = parse(text.trim());
  if (mailbox) return mailbox;
  throw new MailError('InvalidAddress', `${JSON.stringify(text.slice(0, MOST_LENGTH))} is not one mail address.`);
}

/** Cuts a list at the commas and semicolons that are outside quotes. */
export function splitMailboxes(list: string): string[] {
  const parts = list.match(/(?:"(?:[^"\\]|\\.){0,600}"|[^,;])+/g) ?? [];
  return parts.map((part) => part.trim()).filter(Boolean);
}
