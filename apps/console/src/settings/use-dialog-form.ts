import { useForm } from '@mantine/form';
import { fieldErrors, useAction } from '../api/index.ts';

interface DialogForm<Values, Reply> {
  values: Values;
  save: (values: Values) => Promise<Reply>;
  done?: string;
  onSaved?: (reply: Reply) => void;
  onClose: () => void;
}

/** A form whose faults show on their fields, with the props of the `FormDialog` around it. */
export function useDialogForm<Values extends Record<string, unknown>, Reply>(options: DialogForm<Values, Reply>) {
  const { values, save, done, onSaved, onClose } = options;
  const form = useForm({ initialValues: values });
  const action = useAction(save, {
    done,
    inline: true,
    onSuccess(reply) {
      onClose();
      onSaved?.(reply);
    },
  });
  const faultyFields = Object.keys(fieldErrors(action.error));
  const isOnFields = faultyFields.length > 0 && faultyFields.every((field) => field in values);
  const dialog = {
    action: { isPending: action.isPending, error: isOnFields ? null : action.error },
    onSubmit: () => action.mutate(form.getValues(), { onError: (error) => form.setErrors(fieldErrors(error)) }),
    onClose,
  };
  return { form, dialog };
}
