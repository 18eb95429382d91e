import { z } from 'zod';
import { type Json, mapStrings } from '../basics/json.ts';
import type { Environment } from '../environment/environment.ts';

// A trigger's settings are read before there is a run, so these two forms are all that they can hold.
const REFERENCE = /\{\{\s*(secrets|vars)\.([A-Za-z_]\w*)\s*\}\}/g;

export const hasReference = (text: string): boolean => text.search(REFERENCE) >= 0;
export const withoutReferences = (text: string): string => text.replace(REFERENCE, '');

/** Text that passes `check`, or whose value is not known until its references are filled in. */
export const checkedText = (check: (text: string) => boolean, message: string) =>
  z.string().refine((text) => hasReference(text) || check(text), message);

export function secretsNamedIn(settings: Json): string[] {
  const names = new Set<string>();
  mapStrings(settings, (text) => {
    for (const [, store, name] of text.matchAll(REFERENCE)) if (store === 'secrets' && name) names.add(name);
    return text;
  });
  return [...names];
}

export class MissingReference extends Error {
  override readonly name = 'MissingReference';
}

/** Fills in `{{ secrets.NAME }}` and `{{ vars.NAME }}`. */
export function fillReferences(settings: Json, environment: Environment): Json {
  const fill = (_whole: string, store: 'secrets' | 'vars', name: string) => {
    const value = Object.hasOwn(environment[store], name) ? environment[store][name] : undefined;
    if (value === undefined) throw new MissingReference(`${store}.${name} is not set`);
    return value;
  };
  return mapStrings(settings, (text) => text.replace(REFERENCE, fill));
}
