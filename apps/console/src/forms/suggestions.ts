import { z } from 'zod';
import { useAll } from '../api/index.ts';
import type { Path } from './changes.ts';

// Loose, since the screens that list the same things share the cache with these reads.
const namedSchema = z.looseObject({ name: z.string().optional(), label: z.string().optional() });

/** Names are only a help, so a field works without them while they load, or if they cannot be read. */
export function useNames(path: string, enabled: boolean): string[] {
  return useAll(path, namedSchema, { enabled }).data?.flatMap(({ name, label }) => name ?? label ?? []) ?? [];
}

/** The settings that name something of the organisation's, with where those are listed. */
const LISTS = new Map([
  ['addon', '/addons'],
  ['agent', '/agents'],
  ['filterByWorkflowIds', '/workflows'],
  ['model', '/llm-configs'],
  ['tools', '/workflows'],
  ['workflow', '/workflows'],
]);

export function useSuggestions([setting]: Path, enabled: boolean): string[] {
  const path = LISTS.get(String(setting));
  return useNames(path ?? '', enabled && path !== undefined);
}
