import { defaultOperators, type Operators, toValue } from 'liquidjs';
import { numberIn } from './arithmetic.ts';

type Comparable = number | bigint | string;
type Compare = (left: unknown, right: unknown) => unknown;

const isNumber = (value: unknown) => typeof value === 'number' || typeof value === 'bigint';

/** Queries, forms and variables hold numbers as text, and a template can write an integer past 2^53 only as text. */
function withNumbers(left: unknown, right: unknown): [unknown, unknown] {
  return isNumber(left) || isNumber(right) ? [numberIn(left) ?? left, numberIn(right) ?? right] : [left, right];
}

/** Liquid would order "9" after "100", and `null` before 1. */
function ordering(isOrdered: (left: Comparable, right: Comparable) => boolean): Compare {
  return (givenLeft, givenRight) => {
    const [left, right] = [toValue(givenLeft) ?? null, toValue(givenRight) ?? null] as unknown[];
    if (left === null || right === null) return false;
    const [leftNumber, rightNumber] = [numberIn(left), numberIn(right)];
    if (leftNumber !== undefined && rightNumber !== undefined) return isOrdered(leftNumber, rightNumber);
    if (typeof left === 'string' && typeof right === 'string') return isOrdered(left, right);
    throw new Error('Only two numbers or two texts can be put in order');
  };
}

/** One rule of truth, for a condition and for `not`, `and` and `or`. */
export function holds(given: unknown): boolean {
  const value = toValue(given) as unknown;
  if (typeof value === 'string') return !['', 'false'].includes(value.trim().toLowerCase());
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

const standard = defaultOperators as Record<'==' | '!=' | 'contains', Compare>;

function contains(whole: unknown, part: unknown): unknown {
  if (!Array.isArray(whole) || typeof part === 'object') return standard.contains(whole, part);
  return whole.some((item) => withNumbers(item, part).reduce((left, right) => left === right));
}

export const operators = {
  ...defaultOperators,
  '==': (left: unknown, right: unknown) => standard['=='](...withNumbers(left, right)),
  '!=': (left: unknown, right: unknown) => standard['!='](...withNumbers(left, right)),
  '<': ordering((left, right) => left < right),
  '<=': ordering((left, right) => left <= right),
  '>': ordering((left, right) => left > right),
  '>=': ordering((left, right) => left >= right),
  contains,
  not: (value: unknown) => !holds(value),
  and: (left: unknown, right: unknown) => holds(left) && holds(right),
  or: (left: unknown, right: unknown) => holds(left) || holds(right),
} as Operators;
