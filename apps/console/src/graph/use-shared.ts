import { replaceEqualDeep } from '@tanstack/react-query';
import { useState } from 'react';

/** The value, with the last one's parts wherever they are equal, so that only what has changed is drawn again. */
export function useShared<Value>(value: Value): Value {
  const [kept, keep] = useState(value);
  const shared = replaceEqualDeep(kept, value);
  if (shared !== kept) keep(shared);
  return shared;
}
