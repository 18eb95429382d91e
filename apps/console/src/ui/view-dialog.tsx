import { Modal, type ModalProps } from '@mantine/core';
import { useFocusReturn } from './focus-return.ts';

/** For something to read. Open for as long as it is rendered. */
export function ViewDialog(props: Pick<ModalProps, 'title' | 'size' | 'onClose' | 'children'>) {
  useFocusReturn();
  return <Modal opened {...props} />;
}
