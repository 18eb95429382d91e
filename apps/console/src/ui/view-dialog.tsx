import { Modal, type ModalProps } from '@mantine/core';
import { useFocusReturn } from './focus-return.ts';
import { useIsOnTop } from './use-is-on-top.ts';

/** For something to read. Open for as long as it is rendered. */
export function ViewDialog(props: Pick<ModalProps, 'title' | 'size' | 'onClose' | 'children'>) {
  useFocusReturn();
  const isOnTop = useIsOnTop();
  return <Modal opened closeOnEscape={isOnTop} {...props} />;
}
