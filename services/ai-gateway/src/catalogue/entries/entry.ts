import { isDeepStrictEqual } from 'node:util';
import { idSchema, instantSchema } from '@warren/contracts';
import { z } from 'zod';

/** Configurations, teams and agents are all entries: settings under a name, which are set whole or deleted. */
export type Entry<Settings> = { settings: Settings; createdAt: string; updatedAt: string } | null;

const stampSchema = z.object({
  organisationId: idSchema,
  name: z.string(),
  at: instantSchema,
  by: z.object({ userId: idSchema, keyId: idSchema }),
});
/** Which entry an event is about, who caused it, and when. */
export type Stamp = z.infer<typeof stampSchema>;

export type EntryEvent<Settings> = Stamp & ({ type: 'EntrySet'; settings: Settings } | { type: 'EntryDeleted' });

export const entryEventSchema = <Settings>(settings: z.ZodType<Settings>) =>
  z.discriminatedUnion('type', [
    stampSchema.extend({ type: z.literal('EntrySet'), settings }),
    stampSchema.extend({ type: z.literal('EntryDeleted') }),
  ]) as z.ZodType<EntryEvent<Settings>>;

export function evolve<Settings>(entry: Entry<Settings>, event: EntryEvent<Settings>): Entry<Settings> {
  if (event.type === 'EntryDeleted') return null;
  return { settings: event.settings, createdAt: entry?.createdAt ?? event.at, updatedAt: event.at };
}

/** `null` settings delete it. */
export function decide<Settings>(
  entry: Entry<Settings>,
  settings: Settings | null,
  stamp: Stamp,
): EntryEvent<Settings>[] {
  if (isDeepStrictEqual(entry?.settings ?? null, settings)) return [];
  return [settings === null ? { type: 'EntryDeleted', ...stamp } : { type: 'EntrySet', ...stamp, settings }];
}
