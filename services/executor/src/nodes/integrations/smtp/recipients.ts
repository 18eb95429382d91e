import { isTemplate, type Json } from '@warren/contracts';
import { splitMailboxes } from '@warren/mail';
import { invalidSetting } from '../settings.ts';

const TEMPLATE_PART = /\{\{.*?\}\}|\{%.*?%\}/gs;
/** The author's own values, and the ways to ask for a list. */
const MAKES_LIST = /^\s*\{\{-?\s*(?:secrets|vars)\b[^{}]*\}\}\s*$|\|\s*(?:raw|split|map)\b|\{%-?\s*for\b/;

function mostAddressesOf(written: Json | undefined): number {
  if (!isTemplate(written) || MAKES_LIST.test(written)) return Infinity;
  return splitMailboxes(written.replace(TEMPLATE_PART, 'value')).length;
}

type Given = string | null | Given[];

/** A setting's addresses, one to a text. Data cannot make more of them than its author wrote places for. */
export function addressesIn(given: Given | undefined, written: Json | undefined, path: (string | number)[]): string[] {
  if (Array.isArray(written) && Array.isArray(given)) {
    return given.flatMap((item, at) => addressesIn(item, written[at], [...path, at]));
  }
  const most = mostAddressesOf(written);
  const texts = [given].flat(2).filter((text) => typeof text === 'string');
  // A text that must be one address is not cut, so that its name may hold a comma.
  const addresses = most === 1 ? texts.filter((text) => text.trim()) : texts.flatMap(splitMailboxes);
  if (addresses.length <= most) return addresses;
  throw invalidSetting(path, 'A value holds several addresses. If that is meant, add `| raw` to it.');
}
