import { Alert, Checkbox, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { type AppDetails, appDetailsSchema } from '@warren/contracts';
import { api, useAction } from '../../api/index.ts';
import { FormDialog, UnsavedGuard } from '../../ui/index.ts';
import { appPath } from '../app-status.tsx';
import { ValueInput } from '../value-input.tsx';
import type { VariableRow } from '../variables-table.tsx';

interface VariableDialogProps {
  app: AppDetails;
  variable?: VariableRow;
  onClose: () => void;
}

export function VariableDialog({ app, variable, onClose }: VariableDialogProps) {
  const { name = '', value = '', secret = false, description } = variable ?? {};
  const form = useForm({ initialValues: { name, value: secret ? '' : value, secret } });
  const { values } = form;
  const present = app.variables.find((each) => each.name === values.name.trim());
  const save = useAction(
    () =>
      api.patch(appPath(app), appDetailsSchema, {
        [values.secret ? 'secrets' : 'variables']: { [values.name.trim()]: values.value },
      }),
    { inline: true, onSuccess: onClose },
  );
  return (
    <FormDialog
      title={variable ? `Set ${name}` : 'Add a variable'}
      submitLabel={!variable && present ? 'Replace its value' : 'Save'}
      size="lg"
      action={save}
      onSubmit={save.mutate}
      onClose={onClose}
    >
      <UnsavedGuard when={form.isDirty()} />
      {!variable && (
        <TextInput
          label="Name"
          required
          data-autofocus
          classNames={{ input: 'mono' }}
          {...form.getInputProps('name')}
        />
      )}
      <ValueInput
        label={secret ? 'New value' : 'Value'}
        description={description}
        secret={values.secret}
        // A secret's field starts empty, and saving it like that would lose the secret.
        required={values.secret}
        data-autofocus={variable && true}
        {...form.getInputProps('value')}
      />
      {!secret && (
        <Checkbox
          label="Secret"
          description="It is never shown again."
          {...form.getInputProps('secret', { type: 'checkbox' })}
        />
      )}
      {present?.source === '.env' && (
        <Alert color="yellow">
          The app&apos;s .env sets this variable, and wins. Deploy the app without that line.
        </Alert>
      )}
    </FormDialog>
  );
}
