import { type Fault, fieldPath } from '@warren/contracts';
import type { Path } from './changes.ts';

const isWithin = (field: string, place: string) =>
  place === '' || field === place || field.startsWith(`${place}.`) || field.startsWith(`${place}[`);

/** The faults at or under `at`, with their fields counted from there. */
export const faultsFrom = (faults: readonly Fault[], at: string): Fault[] =>
  faults
    .filter(({ field }) => isWithin(field, at))
    .map((fault) => ({ ...fault, field: fault.field.slice(at.length).replace(/^\./, '') }));

/** The faults at or under `path`, but for those that one of its `children` shows. */
export function faultsAt(faults: readonly Fault[], path: Path, children: Path = []): Fault[] {
  const [place, taken] = [fieldPath(path), children.map((key) => fieldPath([...path, key]))];
  return faults.filter(({ field }) => isWithin(field, place) && !taken.some((child) => isWithin(field, child)));
}
