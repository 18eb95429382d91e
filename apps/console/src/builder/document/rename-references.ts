import { isJsonObject, type Json } from '@warren/contracts';
import type { Path } from '../../forms/changes.ts';
import type { Change } from './apply-change.ts';

const TAG = /\{\{.*?\}\}|\{%.*?%\}/gs;
/** Texts, fields, filters, tags' names and arguments' names are matched whole, so that they are passed over. */
const WORD = /"[^"]*"|'[^']*'|\.\.|approvals\.[\w-]+|(?:[.|]|^\{%-?)\s*[\w-]+|[A-Za-z_][\w-]*:?/g;

export function renameInTemplate(text: string, from: string, to: string): string {
  const renamed = (word: string) => (word === from ? to : word === `approvals.${from}` ? `approvals.${to}` : word);
  return text.replace(TAG, (tag) => tag.replace(WORD, renamed));
}

export function* renamedReferences(value: Json, path: Path, from: string, to: string): Generator<Change> {
  if (typeof value === 'string') {
    const text = renameInTemplate(value, from, to);
    if (text !== value) yield { type: 'set', path, value: text };
  } else if (Array.isArray(value) || isJsonObject(value)) {
    const entries = Array.isArray(value) ? value.entries() : Object.entries(value);
    for (const [key, item] of entries) yield* renamedReferences(item, [...path, key], from, to);
  }
}
