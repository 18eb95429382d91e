import { integerFrom, limits } from '@warren/contracts';
import { filters, type Liquid, toValue, toValueSync } from 'liquidjs';

type Operand = number | bigint;
type Filter = (this: unknown, ...operands: unknown[]) => number;

const whole = (value: bigint) => value;
const exactly: Record<string, (left: bigint, right: bigint) => bigint | undefined> = {
  plus: (left, right) => left + right,
  minus: (left, right) => left - right,
  times: (left, right) => left * right,
  modulo: (left, right) => (right === 0n ? undefined : ((left % right) + right) % right),
  divided_by: (left, right) => (right !== 0n && left % right === 0n ? left / right : undefined),
  at_least: (left, right) => (left > right ? left : right),
  at_most: (left, right) => (left < right ? left : right),
  abs: (value) => (value < 0n ? -value : value),
  ceil: whole,
  floor: whole,
  round: (value, places) => (places < 0n ? undefined : value),
};

export const arithmeticFilters = Object.keys(exactly);

/** The number that a value is, or that its text spells. */
export function numberIn(value: unknown): Operand | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  if (typeof value !== 'string' || value.length > limits.jsonIntegerDigits) return undefined;
  const text = value.trim();
  if (/^-?\d+$/.test(text)) return integerFrom(text);
  return /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?$/i.test(text) ? Number(text) : undefined;
}

/** Liquid would read anything else as 0, and so turn a faulty payload into a wrong total. */
function operandOf(filter: string, given: unknown): Operand {
  const operand = numberIn(toValue(given) ?? 0);
  if (operand === undefined) throw new Error(`${filter} was given something that is not a number`);
  return operand;
}

const isInteger = (operand: Operand) => typeof operand === 'bigint' || Number.isSafeInteger(operand);

/** Liquid's arithmetic, except that integers stay exact at any size and nonsense is an error. */
export function registerArithmetic(liquid: Liquid): void {
  for (const [name, exact] of Object.entries(exactly)) {
    const approximate = filters[name] as Filter;
    liquid.registerFilter(name, function (first: unknown, second: unknown, ...flags: unknown[]) {
      const [left, right] = [operandOf(name, first), operandOf(name, second)];
      const integer = isInteger(left) && isInteger(right) ? exact(BigInt(left), BigInt(right)) : undefined;
      if (integer !== undefined) return integerFrom(integer.toString());
      const result = approximate.call(this, Number(left), Number(right), ...flags);
      if (!Number.isFinite(result)) throw new Error(`${name} has no finite result`);
      return result;
    });
  }
  const plus = liquid.filters.plus as Filter;
  liquid.registerFilter('sum', function (list: unknown, property?: string) {
    const terms = [list ?? []]
      .flat()
      .map((item) => (property ? toValueSync(this.context._getFromScope(item, property)) : item));
    return terms.reduce<Operand>((total, term) => plus.call(this, total, operandOf('sum', term)), 0);
  });
}
