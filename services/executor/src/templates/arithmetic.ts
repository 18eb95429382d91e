import { integerFrom, type Json } from '@warren/contracts';
import { filters, type Liquid, toValue } from 'liquidjs';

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

/** Liquid would read anything else as 0, and so turn a faulty payload into a wrong total. */
function operandOf(filter: string, given: unknown): Operand {
  const value = toValue(given) as Json | undefined;
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  if (value === null || value === undefined) return 0;
  if (typeof value === 'string' && /^-?\d+$/.test(value)) return integerFrom(value);
  if (typeof value === 'string' && value.trim() !== '' && Number.isFinite(Number(value))) return Number(value);
  throw new Error(`${filter} was given something that is not a number`);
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
}
