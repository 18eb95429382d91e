import { Button, Group, Modal, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect } from 'react';
import { basePath } from '../api/page.ts';
import { queryClient } from '../api/queries.ts';
import { refreshSession, sessionState, signInUrl, useSessionState } from '../api/session.ts';
import { ErrorPanel } from '../ui/states.tsx';

/** Every open dialog hears Escape, and one that closed behind this one would lose its edits. */
function holdEscape(event: KeyboardEvent): void {
  if (event.key === 'Escape' && sessionState().status !== 'active') event.stopImmediatePropagation();
}
addEventListener('keydown', holdEscape, { capture: true });

/** Shows the console once somebody is signed in. If their session ends, it stays in place behind a dialog. */
export function SessionGate({ children }: { children: ReactNode }) {
  const { session, status } = useSessionState();
  const isLost = status === 'ended' || status === 'replaced';
  const check = useQuery({ queryKey: ['session'], queryFn: refreshSession, refetchInterval: isLost && 2000 });

  useEffect(() => {
    if (isLost && !session) location.replace(signInUrl(location.pathname + location.search));
  }, [isLost, session]);

  // What failed to load meanwhile is read again once the session is back.
  useEffect(() => (isLost ? () => void queryClient.invalidateQueries() : undefined), [isLost]);

  if (!session) {
    return (
      <div className="page">
        <ErrorPanel error={check.error} retry={check.refetch} />
      </div>
    );
  }
  return (
    <>
      {children}
      <Modal
        opened={isLost}
        onClose={() => void check.refetch()}
        withCloseButton={false}
        zIndex={500}
        size="lg"
        title={status === 'replaced' ? 'Somebody else has signed in' : 'Your session has ended'}
      >
        <Text size="sm">
          Sign in as {session.email} in a new tab, then come back to this one. Your unsaved edits are still here.
        </Text>
        <Group justify="flex-end" gap="xs" mt="md">
          <Button variant="default" onClick={() => location.reload()}>
            Discard and reload
          </Button>
          <Button component="a" href={signInUrl(`${basePath}/console`)} target="_blank" data-autofocus>
            Sign in
          </Button>
        </Group>
      </Modal>
    </>
  );
}
