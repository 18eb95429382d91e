import type { Json } from '@warren/contracts';

export type Path = readonly (string | number)[];

/** One edit, at a path from the root of the form's value. All that it does not name stays as it was written. */
export type FormChange =
  /** Makes the maps on the way that are missing. An index one past a list's end appends. */
  | { type: 'set'; path: Path; value: Json }
  /** Takes a key from its map, or an item from its list. */
  | { type: 'remove'; path: Path }
  /** Gives the last key of `path` another name, in the same place and with the same value. */
  | { type: 'rename'; path: Path; key: string };
