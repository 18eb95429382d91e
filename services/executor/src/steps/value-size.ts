import { type Json, limits } from '@warren/contracts';
import { StepFailure } from './step-failure.ts';

/** A payload at the depth limit must still fit inside a node's own structure. */
const MOST_DEPTH = 2 * limits.jsonDepth;
const ESCAPED = /["\\\p{Cc}\p{Cs}]/u;

function lengthOf(value: string | number | bigint | boolean | undefined): number {
  if (typeof value !== 'string') return String(value).length + 1;
  return ESCAPED.test(value) && value.length <= limits.nodeOutputBytes
    ? JSON.stringify(value).length + 1
    : value.length + 3;
}

/**
 * About the length of a value's JSON text. Templates share values by reference, so a small object can stand for an
 * enormous text: this stops at the limit, where writing the text would not.
 */
export function checkedSize(whole: Json): number {
  return measure(whole, limits.nodeOutputBytes, MOST_DEPTH);
}

/** The same measure, of a value that has been checked. */
export const sizeOf = (value: Json | undefined): number => measure(value, Infinity, Infinity);

function measure(whole: Json | undefined, limit: number, mostDepth: number): number {
  let size = 0;
  function add(value: Json | undefined, depth: number): void {
    size += typeof value === 'object' ? 5 : lengthOf(value);
    if (size > limit) throw new StepFailure('LimitExceeded', `A value is larger than the limit of ${limit} bytes.`);
    if (typeof value !== 'object' || value === null) return;
    if (depth > mostDepth) {
      throw new StepFailure('LimitExceeded', `A value nests deeper than the limit of ${MOST_DEPTH} levels.`);
    }
    if (Array.isArray(value)) {
      for (const item of value) add(item, depth + 1);
      return;
    }
    for (const key of Object.keys(value)) {
      size += lengthOf(key);
      add(value[key], depth + 1);
    }
  }
  add(whole, 1);
  return size;
}
