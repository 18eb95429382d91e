import { Button, Group, Modal, Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { NavigationType, useBlocker } from 'react-router';

/** Navigation state with which a screen leaves without the question, as it does once it has saved. */
export const SAVED = { saved: true };

/** Asks before the screen or the tab is left. A screen may have one. */
export function UnsavedGuard({ when }: { when: boolean }) {
  const blocker = useBlocker(
    ({ currentLocation: from, nextLocation: to, historyAction }) =>
      when &&
      from.pathname !== to.pathname &&
      (historyAction === NavigationType.Pop || !(to.state as Partial<typeof SAVED> | null)?.saved),
  );
  useWindowEvent('beforeunload', (event) => {
    if (when) event.preventDefault();
  });
  const stay = () => blocker.reset?.();
  return (
    <Modal opened={blocker.state === 'blocked'} onClose={stay} title="Leave without saving?" zIndex={250}>
      <Text size="sm">Your edits on this screen will be lost.</Text>
      <Group justify="flex-end" gap="xs" mt="md">
        <Button variant="default" onClick={stay} data-autofocus>
          Keep editing
        </Button>
        <Button color="red" onClick={() => blocker.proceed?.()}>
          Leave
        </Button>
      </Group>
    </Modal>
  );
}
