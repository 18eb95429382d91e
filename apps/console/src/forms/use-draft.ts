import { useState } from 'react';

/**
 * The text in an input, which says more than the value does: `1.` and `1` are one number. It is written anew only when
 * `written` changes to something that it does not mean, as after an undo.
 */
export function useDraft(written: string, means: (draft: string) => string | undefined = (draft) => draft) {
  const [draft, setDraft] = useState(written);
  const [seen, setSeen] = useState(written);
  if (seen !== written) {
    setSeen(written);
    if (means(draft) !== written) setDraft(written);
  }
  return [draft, setDraft] as const;
}
