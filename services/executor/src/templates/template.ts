import { isJsonObject, type Json, limits, parseJson, stringifyJson } from '@warren/contracts';
import { Context, type Liquid, LiquidError, Output, toValue, toValueSync } from 'liquidjs';
import { StepFailure } from '../steps/step-failure.ts';
import { checkedSize } from '../steps/value-size.ts';
import { arithmeticFilters } from './arithmetic.ts';
import { textLiquid, valueLiquid } from './liquid.ts';

export type Scope = Record<string, Json>;

/** A name that a template reads, such as `secrets` with the key `TOKEN`. The key is unset if it is not written out. */
export interface Reference {
  name: string;
  key?: string;
}

export interface Template {
  references: Reference[];
  /** Its cost is at most a small multiple of the size of what it reads, so it needs no watchdog. */
  isCheap: boolean;
  render(scope: Scope): Json;
}

const CHEAP_LENGTH = 300;
const CHEAP_FILTERS = new Set([
  ...arithmeticFilters,
  ...['default', 'size', 'first', 'last', 'json', 'raw', 'append', 'prepend', 'upcase', 'downcase', 'capitalize'],
  ...['url_encode', 'url_part'],
]);

const reasonOf = (error: unknown): string =>
  (error instanceof LiquidError ? (error.originalError ?? error) : (error as Error)).message.replace(
    /, line:\d+, col:\d+$/,
    '',
  );

function failureOf(error: unknown): StepFailure {
  const cause = error instanceof LiquidError ? error.originalError : error;
  if (cause instanceof StepFailure) return cause;
  const reason = reasonOf(error);
  if (reason.startsWith('memory alloc')) {
    return new StepFailure('LimitExceeded', `A template needs more than the limit of ${limits.templateMemory} bytes.`);
  }
  return new StepFailure('TemplateError', `${reason.replace(/^undefined variable: (.*)/s, '$1 is not defined')}.`);
}

/** Filters may give values that JSON lacks. What a run holds in memory must be what it would read back. */
function toJson(given: unknown, isFiltered: boolean): Json {
  const value = (toValue(given) ?? null) as Json;
  if (!isFiltered || typeof value === 'string') return value;
  checkedSize(value);
  return parseJson(stringifyJson(value));
}

/** Liquid would answer a missing field named `size` with the number of the other fields. */
class DataContext extends Context {
  constructor(scope: Scope, liquid: Liquid) {
    super(scope, liquid.options, { sync: true }, { liquid });
  }

  override readProperty(...[value, key]: Parameters<Context['readProperty']>): unknown {
    const isMissing = key === 'size' && isJsonObject(value) && !Object.hasOwn(value, key);
    return isMissing ? undefined : super.readProperty(value, key);
  }
}

function compile(text: string): Template {
  const parts = valueLiquid.parse(text.trim());
  const outputs = parts.filter((part) => part instanceof Output);
  const sole = parts.length === 1 ? outputs[0]?.value : undefined;
  const textParts = sole ? [] : textLiquid.parse(text);
  const { globals } = valueLiquid.analyzeSync(parts, { partials: false });
  return {
    references: Object.values(globals)
      .flat()
      .map(({ segments: [name, key] }) => ({ name: String(name), key: typeof key === 'string' ? key : undefined })),
    isCheap:
      text.length <= CHEAP_LENGTH &&
      !/\{%|\(|contains/.test(text) &&
      outputs.every(({ value }) => value.filters.every(({ name }) => CHEAP_FILTERS.has(name))),
    render(scope) {
      try {
        if (!sole) return textLiquid.renderSync(textParts, new DataContext(scope, textLiquid)) as string;
        return toJson(toValueSync(sole.value(new DataContext(scope, valueLiquid))), sole.filters.length > 0);
      } catch (error) {
        throw failureOf(error);
      }
    },
  };
}

/** Throws a `SyntaxError` that says what is wrong. */
export function compileTemplate(text: string): Template {
  if (text.length > limits.templateLength) {
    throw new SyntaxError(`A template is longer than the limit of ${limits.templateLength} characters.`);
  }
  try {
    return compile(text);
  } catch (error) {
    throw new SyntaxError(`The template is not valid: ${reasonOf(error)}.`, { cause: error });
  }
}
