import { invalidInput, type UsageFilter } from '@warren/contracts';

const DAY_MS = 86_400_000;

/** In epoch seconds, which PostgreSQL takes for any year. `until` itself is left out. */
function periodOf({ from, to }: UsageFilter): [since: number, until: number] {
  const since = from ? Date.parse(from) : -Infinity;
  const until = to ? Date.parse(to) + (to.includes('T') ? 0 : DAY_MS) : Infinity;
  if (until <= since) throw invalidInput([{ field: 'to', message: 'Must be later than `from`.' }]);
  return [since / 1000, until / 1000];
}

/** The SQL for a filter on usage or on prompts. `time` is a column, kept to the nearest `unit` below. */
export function whereOf(organisationId: string, filter: UsageFilter, time: string, unit: 'hour' | 'milliseconds') {
  return {
    where: `organisation_id = $1
      AND ${time} >= date_trunc('${unit}', to_timestamp($2), 'UTC') AND ${time} < to_timestamp($3)
      AND ($4::uuid IS NULL OR key_id = $4) AND ($5::text IS NULL OR model = $5) AND ($6::uuid IS NULL OR run_id = $6)`,
    values: [organisationId, ...periodOf(filter), filter.key, filter.model, filter.run] as unknown[],
  };
}
