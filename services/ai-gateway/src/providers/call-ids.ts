import { randomUUID } from 'node:crypto';
import { type ProviderName, stringifyJson } from '@warren/contracts';
import type { z } from 'zod';

// Gemini and Anthropic want their signed thoughts back with a tool call. The call's id is the one field that every
// client returns untouched, so the thoughts travel in it, and no replica has to remember them.
const CARGO = /__(?:anthropic|gemini)_/;

export const newId = (prefix: string) => prefix + randomUUID().replaceAll('-', '');

export const loadedId = (id: string, provider: ProviderName, cargo: unknown) =>
  `${id}__${provider}_${Buffer.from(stringifyJson(cargo)).toString('base64url')}`;

export const isLoaded = (id: string) => CARGO.test(id);

export const bareId = (id: string) => id.slice(0, CARGO.exec(id)?.index);

/** What `provider` put into the id. Another provider's cargo, or a damaged one, is as good as none. */
export function cargoOf<Cargo>(id: string, provider: ProviderName, schema: z.ZodType<Cargo>): Cargo | undefined {
  const label = `${bareId(id)}__${provider}_`;
  if (!id.startsWith(label)) return undefined;
  try {
    return schema.parse(JSON.parse(Buffer.from(id.slice(label.length), 'base64url').toString()));
  } catch {
    return undefined;
  }
}
