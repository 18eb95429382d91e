import { Button, Group, Modal, type ModalProps, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { useFocusReturn } from './focus-return.ts';
import { ErrorPanel } from './states.tsx';
import { useIsOnTop } from './use-is-on-top.ts';

interface FormDialogProps {
  title: string;
  submitLabel: string;
  /** From `useAction` with `inline`. */
  action: { error: unknown; isPending: boolean };
  onSubmit: () => void;
  onClose: () => void;
  size?: ModalProps['size'];
  children: ReactNode;
}

/** Open for as long as it is rendered. A failure leaves it open, with what was typed. */
export function FormDialog({ title, submitLabel, action, onSubmit, onClose, size, children }: FormDialogProps) {
  useFocusReturn();
  const isOnTop = useIsOnTop();
  return (
    <Modal opened title={title} size={size} onClose={onClose} closeOnClickOutside={false} closeOnEscape={isOnTop}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (!action.isPending) onSubmit();
        }}
      >
        <Stack>
          {children}
          <ErrorPanel error={action.error} />
          <Group justify="flex-end" gap="xs">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button type="submit" loading={action.isPending}>
              {submitLabel}
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}
