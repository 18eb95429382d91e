import { isJsonObject, type Json } from '@warren/contracts';
import { childOf } from './shapes.ts';
import { summaryOf } from './values.ts';

/** What a template sees. A value is `undefined` where only the name is known. */
export type Scope = Readonly<Record<string, Json | undefined>>;

export interface Vocabulary {
  scope: Scope;
  /** Such as `secrets`, of which only the names are known. */
  stores: Readonly<Record<string, string[]>>;
  hasFilters: boolean;
}

export interface Completion {
  label: string;
  detail?: string;
  /** The whole text once it is accepted, and where the caret then stands. */
  text: string;
  caret: number;
  /** It needs a further name, so the list stays open. */
  leadsOn?: boolean;
}

const MOST_COMPLETIONS = 50;
/** No path is longer, and the patterns below are quick only on short text. */
const LOOK_BACK = 500;

const FILTERS =
  `abs append at_least at_most capitalize ceil compact concat date default divided_by downcase escape first
  floor join json last map minus modulo plus prepend remove replace reverse round size slice sort split strip sum times
  truncate uniq upcase url_decode url_encode where`.split(/\s+/);

const NAME = /^[A-Za-z_][\w-]*$/;
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'[^']*'`;
const PATH = String.raw`[A-Za-z_][\w-]*(?:\.[\w-]+|\[(?:\d+|${QUOTED})\])*`;
const STEP = new RegExp(String.raw`${QUOTED}|[\w-]+`, 'g');
const TYPED = new RegExp(String.raw`(?:^|[\s(:,|<>=])(?:(${PATH})\.)?([\w-]*)$`);
const ONE_PATH = new RegExp(String.raw`^\s*\{\{\s*(${PATH})\s*\}\}\s*$`);

function step(value: Json | undefined, key: string): Json | undefined {
  if (!Array.isArray(value)) return childOf(value, key);
  return key === 'size' ? value.length : key === 'last' ? value.at(-1) : value[key === 'first' ? 0 : Number(key)];
}

function valueAt(scope: Scope, path: string): Json | undefined {
  const keys = (path.match(STEP) ?? []).map((key) =>
    /^["']/.test(key) ? key.slice(1, -1).replace(/\\(.)/g, '$1') : key,
  );
  return keys.reduce(step, scope as Json | undefined);
}

/** What a template that is one plain name gave in the last run. */
export function lastValueOf(text: string, scope: Scope): Json | undefined {
  const path = text.length < LOOK_BACK ? ONE_PATH.exec(text)?.[1] : undefined;
  return path === undefined ? undefined : valueAt(scope, path);
}

function keysOf(value: Json | undefined): string[] {
  return Array.isArray(value) ? ['first', 'last', 'size'] : isJsonObject(value) ? Object.keys(value) : [];
}

/** Those that begin with what was typed come before those that only hold it. */
export function matching(names: string[], typed: string): string[] {
  const wanted = typed.toLowerCase();
  const found = Object.groupBy(names, (name) => Math.min(1, name.toLowerCase().indexOf(wanted)));
  return [...(found[0] ?? []), ...(found[1] ?? [])].slice(0, MOST_COMPLETIONS);
}

/** What has been typed since the `{{` or `{%` that is still open at the caret, unless that ends within quotes. */
function openExpression(before: string): { expression: string; closer: string } | undefined {
  const start = Math.max(before.lastIndexOf('{{'), before.lastIndexOf('{%'));
  const expression = before.slice(start + 2);
  if (start < 0 || expression.length > LOOK_BACK) return undefined;
  if (/["']|[}%]\}/.test(expression.replace(new RegExp(QUOTED, 'g'), ''))) return undefined;
  return { expression, closer: before[start + 1] === '{' ? '}}' : '%}' };
}

export function complete(text: string, caret: number, { scope, stores, hasFilters }: Vocabulary): Completion[] {
  const open = openExpression(text.slice(0, caret));
  const found = open && TYPED.exec(open.expression);
  // A tag's first word is its name.
  if (!found || (open.closer === '%}' && !/\w\s/.test(open.expression))) return [];
  const [, parent, typed = ''] = found;
  const head = text.slice(0, caret - typed.length);
  const rest = text.slice(caret).replace(/^[\w-]+/, '');
  const isClosed = (rest.split(/\{[{%]/, 1)[0] ?? '').includes(open.closer);

  const offer = (label: string, detail?: string, leadsOn?: boolean): Completion => {
    const spaced = head.endsWith('{{') || head.endsWith('|') ? `${head} ` : head;
    const named = NAME.test(label) || !parent ? spaced + label : `${head.slice(0, -1)}[${JSON.stringify(label)}]`;
    const done = leadsOn ? `${named}.` : named;
    return { label, detail, leadsOn, caret: done.length, text: done + (isClosed ? '' : ` ${open.closer}`) + rest };
  };
  const detailOf = (value: Json | undefined) => (value === undefined ? undefined : summaryOf(value));

  if (parent) {
    if (Object.hasOwn(stores, parent)) return matching(stores[parent] ?? [], typed).map((name) => offer(name));
    const value = valueAt(scope, parent);
    return matching(keysOf(value), typed).map((key) => offer(key, detailOf(step(value, key))));
  }
  const lead = open.expression.slice(0, open.expression.length - typed.length).trimEnd();
  if (lead.endsWith('|')) return hasFilters ? matching(FILTERS, typed).map((name) => offer(name, 'Filter')) : [];
  // After a whole value comes an operator or the end, and not another name.
  if (lead !== '' && typed === '' && !/(?:[(:,<>=]|\b(?:if|elsif|unless|in|and|or|not|contains))$/.test(lead))
    return [];
  return matching([...Object.keys(scope), ...Object.keys(stores)], typed).map((name) =>
    Object.hasOwn(stores, name) ? offer(name, undefined, true) : offer(name, detailOf(scope[name])),
  );
}
