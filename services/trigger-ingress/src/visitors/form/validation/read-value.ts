import { type FormField, isEmailAddress, isTextField, type Json, parseJson } from '@warren/contracts';
import type { UserPattern } from '@warren/runtime';
import { z } from 'zod';

export type Reading = { value: Json } | { error: string };
export type CompiledField = FormField & { matcher?: UserPattern };

const TICKED = /^(?:on|true|yes|1)$/i;
const UNTICKED = /^(?:off|false|no|0|)$/i;
const NUMBER = /^([+-]?)(\d*)((?:\.\d+)?(?:e[+-]?\d+)?)$/i;
const PHONE = /^\+?[\d ()./-]+(?:(?:x|ext\.? ?)\d{1,6})?$/i;
const dateSchema = z.iso.date();

const isPhoneNumber = (text: string) => text.length <= 40 && PHONE.test(text) && text.replace(/\D/g, '').length >= 5;
const isWebAddress = (text: string) => /^https?:\/\/[^\s\p{Cc}]+$/iu.test(text) && URL.canParse(text);

const formats = new Map<string | undefined, [fits: (text: string) => boolean, error: string]>([
  ['email', [isEmailAddress, 'Enter an email address like name@example.com.']],
  ['url', [isWebAddress, 'Enter a web address like https://example.com.']],
  ['tel', [isPhoneNumber, 'Enter a phone number like +1 202 555 0100.']],
  ['date', [(text) => dateSchema.safeParse(text).success, 'Enter a real date, like 2027-01-31.']],
]);

const characters = (count: number) => `${count} character${count === 1 ? '' : 's'}`;

function spells(pattern: RegExp, given: Json): boolean {
  // Hand-written forms often put a hidden `false` before the box.
  const last = (Array.isArray(given) ? given.at(-1) : given) ?? '';
  return typeof last !== 'object' && pattern.test(String(last));
}

export const isTicked = (given: Json): boolean => spells(TICKED, given);

function readTick({ required }: FormField, given: Json): Reading {
  if (isTicked(given)) return { value: true };
  if (!spells(UNTICKED, given)) return { error: 'Must be true or false.' };
  return required ? { error: 'Tick this box to continue.' } : { value: false };
}

function numberFrom(text: string): number | bigint | undefined {
  const [, sign, whole = '', rest = ''] = NUMBER.exec(text) ?? [];
  if (whole === '' && !rest.startsWith('.')) return undefined;
  try {
    return parseJson(`${sign === '-' ? '-' : ''}${whole.replace(/^0+/, '') || '0'}${rest}`) as number | bigint;
  } catch {
    return undefined;
  }
}

function readNumber({ min, max }: FormField, text: string): Reading {
  const value = numberFrom(text);
  if (value === undefined) return { error: 'Enter a number.' };
  if (typeof min === 'number' && value < min) return { error: `Enter ${min} or more.` };
  if (typeof max === 'number' && value > max) return { error: `Enter ${max} or less.` };
  return { value };
}

function textError(field: CompiledField, text: string): string | undefined {
  const { type, format, minLength = 0, maxLength = Infinity, matcher, options, min, max } = field;
  // A browser sends each line break as two characters.
  const lines = text.replaceAll('\r\n', '\n');
  const { length } = Array.from(lines);
  if (length < minLength) return `Enter at least ${characters(minLength)}.`;
  if (length > maxLength) return `Enter at most ${characters(maxLength)}.`;
  for (const [fits, error] of [type, format].map((name) => formats.get(name)).filter((known) => !!known)) {
    if (!fits(text)) return error;
  }
  if (matcher && !matcher.test(lines)) return 'This is not in the expected format.';
  if (options && !options.some(({ value }) => value === text)) return 'Choose one of the options.';
  if (typeof min === 'string' && text < min) return `Enter ${min} or a later date.`;
  if (typeof max === 'string' && text > max) return `Enter ${max} or an earlier date.`;
  return undefined;
}

/** The typed value of any field but a file, or what the visitor should do about it. */
export function readValue(field: CompiledField, given: Json): Reading {
  const { type, required } = field;
  if (type === 'boolean') return readTick(field, given);
  if (typeof given === 'object' && given !== null) return { error: 'Give a single value.' };
  const sent = String(given ?? '');
  if (sent.trim() === '') {
    if (required) return { error: type === 'select' ? 'Choose one of the options.' : 'This field is required.' };
    return { value: isTextField(type) ? '' : null };
  }
  const text = type === 'number' || formats.has(type) ? sent.trim() : sent;
  if (type === 'number') return readNumber(field, text);
  const error = textError(field, text);
  return error === undefined ? { value: text } : { error };
}
