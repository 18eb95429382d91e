import { Text } from '@mantine/core';
import { modals } from '@mantine/modals';
import type { ReactNode } from 'react';

interface Question {
  title: string;
  message: ReactNode;
  /** The verb on the button. */
  action: string;
  /** `false` where nothing is destroyed. */
  danger?: boolean;
  onConfirm: () => void;
}

export function confirm({ title, message, action, danger = true, onConfirm }: Question): void {
  modals.openConfirmModal({
    title,
    children: (
      <Text component="div" size="sm">
        {message}
      </Text>
    ),
    labels: { confirm: action, cancel: 'Cancel' },
    confirmProps: danger ? { color: 'red' } : {},
    // Above a drawer or dialog from which it was asked.
    zIndex: 250,
    onConfirm,
  });
}
