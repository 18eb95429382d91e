import { type Json, limits, stringifyJson } from '@warren/contracts';
import { type Context, defaultOperators, Liquid, type LiquidOptions, toValue } from 'liquidjs';
import { checkedSize } from '../steps/value-size.ts';
import { registerArithmetic } from './arithmetic.ts';

interface FilterCall {
  context: Context;
}

function toJsonText(this: FilterCall, given: unknown, indent?: unknown): string {
  const value = (toValue(given) ?? null) as Json;
  this.context.memoryLimit.use(checkedSize(value));
  return stringifyJson(value, Number(indent ?? 0));
}

/** A value amid text. Liquid would write an object as `[object Object]`, and run a list's items together. */
function toText(this: FilterCall, given: unknown): string {
  const value = (toValue(given) ?? '') as Json;
  if (typeof value === 'object') return toJsonText.call(this, value);
  const text = String(value);
  this.context.memoryLimit.use(text.length);
  return text;
}

function toUrlPart(this: FilterCall, value: unknown, part: unknown): string {
  const text = toText.call(this, value);
  // No encoding keeps these from being read as a step up the path.
  if (part === 'path' && (text === '.' || text === '..')) throw new Error(`"${text}" cannot be part of a URL's path`);
  return encodeURIComponent(text.toWellFormed());
}

/** A template cannot write an integer past 2^53 as a number, so such an integer equals the text of its digits. */
function comparingDigits(operator: '==' | '!=') {
  const compare = defaultOperators[operator] as (left: unknown, right: unknown) => boolean;
  const digits = (value: unknown) => (typeof value === 'bigint' ? value.toString() : value);
  return (left: unknown, right: unknown) => compare(digits(left), digits(right));
}

function createLiquid(options: LiquidOptions = {}): Liquid {
  const liquid = new Liquid({
    strictVariables: true,
    strictFilters: true,
    ownPropertyOnly: true,
    lenientIf: true,
    timezoneOffset: 0,
    locale: 'en-US',
    memoryLimit: limits.templateMemory,
    operators: { ...defaultOperators, '==': comparingDigits('=='), '!=': comparingDigits('!=') },
    // With this, even a tag that reads files would find none.
    templates: {},
    ...options,
  });
  for (const fileTag of ['include', 'render', 'layout', 'block']) Reflect.deleteProperty(liquid.tags, fileTag);
  for (const name of ['json', 'jsonify', 'inspect']) liquid.registerFilter(name, toJsonText);
  liquid.registerFilter('url_part', toUrlPart);
  liquid.registerFilter('raw', (value: unknown) => value);
  registerArithmetic(liquid);
  return liquid;
}

/** For a template that is one `{{ }}`, whose value keeps its type. */
export const valueLiquid = createLiquid();
export const textLiquid = createLiquid({ outputEscape: toText });
