import { type Json, limits, stringifyJson } from '@warren/contracts';
import { type Context, filters, Liquid, type LiquidOptions, toValue, TypeGuards } from 'liquidjs';
import { checkedSize } from '../steps/value-size.ts';
import { registerArithmetic } from './arithmetic.ts';
import { operators } from './comparisons.ts';
import { fitToUrl } from './url-template.ts';

interface FilterCall {
  context: Context;
}
type Filter = (this: FilterCall, ...values: unknown[]) => unknown;

const FILE_TAGS = ['include', 'render', 'layout', 'block'];
/** They write values past `toText`, which is what counts them against the limit. */
const UNMETERED_TAGS = ['echo', 'cycle'];

const standard = filters as Record<'append' | 'prepend' | 'join' | 'date', Filter>;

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

function structureAsText(call: FilterCall, value: unknown): unknown {
  return typeof value === 'object' ? toText.call(call, value) : value;
}

const ownFilters: Record<string, Filter> = {
  json: toJsonText,
  jsonify: toJsonText,
  inspect: toJsonText,
  raw: (value) => value,
  url_part(value, place) {
    return fitToUrl(toText.call(this, value), place);
  },
  append(...values) {
    return standard.append.call(this, ...values.map((value) => structureAsText(this, value)));
  },
  prepend(...values) {
    return standard.prepend.call(this, ...values.map((value) => structureAsText(this, value)));
  },
  join(list, ...rest) {
    return standard.join.call(
      this,
      [list ?? []].flat().map((item) => structureAsText(this, item)),
      ...rest,
    );
  },
  date(value, ...rest) {
    // Liquid hands back what it cannot read.
    if (value && standard.date.call(this, value, 'read') !== 'read') throw new Error('date was given no date');
    return standard.date.call(this, value, ...rest);
  },
};

/** Liquid does not count a template's own text, of which a loop can make any amount. */
function meterLiteralText({ renderer }: Liquid): void {
  const render = renderer.renderTemplates.bind(renderer);
  renderer.renderTemplates = (templates, context, emitter) => {
    for (const { token } of templates) if (TypeGuards.isHTMLToken(token)) context.memoryLimit.use(token.size());
    return render(templates, context, emitter);
  };
}

function createLiquid(options: LiquidOptions = {}): Liquid {
  const liquid = new Liquid({
    strictVariables: true,
    strictFilters: true,
    ownPropertyOnly: true,
    lenientIf: true,
    groupedExpressions: true,
    timezoneOffset: 0,
    locale: 'en-US',
    memoryLimit: limits.templateMemory,
    operators,
    // With this, even a tag that reads files would find none.
    templates: {},
    ...options,
  });
  for (const tag of [...FILE_TAGS, ...UNMETERED_TAGS]) Reflect.deleteProperty(liquid.tags, tag);
  for (const [name, filter] of Object.entries(ownFilters)) liquid.registerFilter(name, filter);
  registerArithmetic(liquid);
  meterLiteralText(liquid);
  return liquid;
}

/** For a template that is one `{{ }}`, whose value keeps its type. */
export const valueLiquid = createLiquid();
export const textLiquid = createLiquid({ outputEscape: toText });
