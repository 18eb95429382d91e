import type { EntitySchemaColumnOptions } from 'typeorm';

/** A `timestamptz` that reads as ISO text, as events and replies have it. */
export const instantColumn: EntitySchemaColumnOptions = {
  type: 'timestamptz',
  transformer: { to: (text: unknown) => text, from: (date: Date | null) => date?.toISOString() ?? null },
};
