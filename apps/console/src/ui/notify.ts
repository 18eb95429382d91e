import { notifications } from '@mantine/notifications';
import { explain } from '../api/problem.ts';

const closeButtonProps = { 'aria-label': 'Dismiss' };

export function notifyDone(message: string): void {
  notifications.show({ message, color: 'green', role: 'status', closeButtonProps });
}

/** Stays until it is dismissed. The same failure is shown once. */
export function notifyFailure(error: unknown): void {
  const { message, advice } = explain(error);
  notifications.show({
    id: message,
    title: message,
    message: advice,
    color: 'red',
    autoClose: false,
    closeButtonProps,
  });
}
