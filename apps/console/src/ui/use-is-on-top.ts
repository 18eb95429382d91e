import { useDebouncedValue } from '@mantine/hooks';
import { useModals } from '@mantine/modals';

/**
 * Whether no question covers a dialog, so that Escape is meant for it. Every open dialog hears the key, and a question
 * has closed by the time that the dialog beneath does, so the answer turns true only after that event.
 */
export function useIsOnTop(): boolean {
  const isUncovered = useModals().modals.length === 0;
  const [wasUncovered] = useDebouncedValue(isUncovered, 0);
  return isUncovered && wasUncovered;
}
