const MOST_STEPS = 200;
const PAUSE_MS = 1500;

export interface History {
  past: string[];
  source: string;
  future: string[];
  /** What was last typed into, and when. */
  typing?: { field: string; at: number };
}

export const historyOf = (source: string): History => ({ past: [], source, future: [] });

/** Typing in one field without a pause is one step. */
export function recorded(history: History, source: string, typing?: History['typing']): History {
  if (source === history.source) return history;
  const goesOn = typing && history.typing?.field === typing.field && typing.at - history.typing.at < PAUSE_MS;
  const past = goesOn ? history.past : [...history.past, history.source].slice(-MOST_STEPS);
  return { past, source, future: [], typing };
}

export function undone(history: History): History {
  const { past, source, future } = history;
  const previous = past.at(-1);
  return previous === undefined ? history : { past: past.slice(0, -1), source: previous, future: [source, ...future] };
}

export function redone(history: History): History {
  const [next, ...future] = history.future;
  return next === undefined ? history : { past: [...history.past, history.source], source: next, future };
}
