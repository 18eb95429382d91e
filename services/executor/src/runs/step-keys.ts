// A step is one node's part in a run. Its key is the node's id, and inside a loop it is like `each[3].call`.

/** What the keys of one item's steps start with. */
export const itemPrefix = (loopKey: string, index: number): string => `${loopKey}[${index}].`;

/** The key of the loop that a step is directly in. It is empty outside any loop. */
export const loopOf = (key: string): string => key.slice(0, Math.max(0, key.lastIndexOf('[')));

/** At any depth. Every step is inside the empty key. */
export const isInside = (key: string, loopKey: string): boolean => loopKey === '' || key.startsWith(`${loopKey}[`);

/** The node outside any loop that a step belongs to. */
export const outermostOf = (key: string): string => key.replace(/\[.*/s, '');
