import { useEffect, useState } from 'react';

/** For a dialog that closes by being unmounted, which Mantine does not notice: puts the focus back where it was. */
export function useFocusReturn(): void {
  const [opener] = useState(document.activeElement);
  useEffect(
    () => () => {
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    },
    [opener],
  );
}
