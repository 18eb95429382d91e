import { useSearchParams } from 'react-router';

/** Filters live in the address, so that they can be shared and outlast a visit to one of the rows. */
export function useFilters<Name extends string>(names: readonly Name[]) {
  const [search, setSearch] = useSearchParams();
  const filters = Object.fromEntries(names.map((name) => [name, search.get(name) ?? ''])) as Record<Name, string>;
  const show = (values: [string, string][]) =>
    setSearch(
      values.filter(([, value]) => value),
      { replace: true },
    );
  return {
    filters,
    isFiltered: names.some((name) => filters[name]),
    change: (changes: Partial<Record<Name, string>>) => show(Object.entries<string>({ ...filters, ...changes })),
    clear: () => show([]),
  };
}
