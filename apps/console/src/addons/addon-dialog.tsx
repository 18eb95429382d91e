import {
  Autocomplete,
  Checkbox,
  NativeSelect,
  NumberInput,
  PasswordInput,
  SimpleGrid,
  Textarea,
  TextInput,
} from '@mantine/core';
import { useForm, type UseFormReturnType } from '@mantine/form';
import {
  type Addon,
  addonEnvironments,
  addonSchema,
  addonTierNames,
  addonTiers,
  rabbitmqVersions,
} from '@warren/contracts';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { api, fieldErrors, useAction } from '../api/index.ts';
import { FormDialog, SAVED, sentenceCase, UnsavedGuard } from '../ui/index.ts';
import { type AddonValues, bodyOf, optionsOf, valuesOf } from './addon-form.ts';
import { addonPath, describeResources } from './addon.tsx';

const ENVIRONMENTS = addonEnvironments.map((value) => ({ value, label: sentenceCase(value) }));
const TIERS = addonTierNames.map((value) => ({
  value,
  label: `${value === 'xlarge' ? 'XLarge' : sentenceCase(value)}: ${describeResources(addonTiers[value])}`,
}));

interface FieldsProps {
  form: UseFormReturnType<AddonValues>;
  addon?: Addon;
}

function ProvisionedFields({ form, addon }: FieldsProps) {
  return (
    <>
      {!addon && (
        <NativeSelect label="RabbitMQ version" data={[...rabbitmqVersions]} {...form.getInputProps('version')} />
      )}
      <NativeSelect
        label="Resource tier"
        description={addon && 'A new tier restarts it, and leaves its disk as it is.'}
        data={TIERS}
        {...form.getInputProps('tier')}
      />
    </>
  );
}

function RegisteredFields({ form, addon, takesManagementUrl }: FieldsProps & { takesManagementUrl: boolean }) {
  return (
    <>
      <PasswordInput
        label="Connection string"
        description={
          addon
            ? 'Leave it empty to keep the stored one.'
            : 'Of a RabbitMQ, PostgreSQL, MongoDB or Redis. It is stored encrypted.'
        }
        placeholder={addon ? undefined : 'postgres://user:password@host:5432/database'}
        required={!addon}
        autoComplete="new-password"
        {...form.getInputProps('connectionString')}
      />
      {takesManagementUrl && (
        <TextInput
          label="Management URL"
          description="For backups and monitoring."
          placeholder="https://broker.example.com:15671"
          autoComplete="off"
          {...form.getInputProps('managementUrl')}
        />
      )}
      <Checkbox
        label="Log in to the server first"
        description="Turn this off for a server that only apps can reach."
        {...form.getInputProps('check', { type: 'checkbox' })}
      />
    </>
  );
}

function BackupFields({ form }: FieldsProps) {
  return (
    <>
      <Checkbox label="Back up on a schedule" {...form.getInputProps('hasBackups', { type: 'checkbox' })} />
      {form.values.hasBackups && (
        <>
          <TextInput
            label="Schedule"
            description="daily, weekly, monthly, a phrase such as “every Sunday at 3am”, or cron."
            required
            {...form.getInputProps('backups.schedule')}
          />
          <SimpleGrid cols={{ xs: 2 }}>
            <Autocomplete
              label="Time zone"
              required
              data={Intl.supportedValuesOf('timeZone')}
              limit={6}
              {...form.getInputProps('backups.timezone')}
            />
            <NumberInput
              label="Days to keep"
              required
              allowDecimal={false}
              hideControls
              {...form.getInputProps('backups.retentionDays')}
            />
          </SimpleGrid>
        </>
      )}
    </>
  );
}

interface AddonDialogProps {
  origin: Addon['origin'];
  addon?: Addon;
  onClose: () => void;
}

export function AddonDialog({ origin, addon: latest, onClose }: AddonDialogProps) {
  const navigate = useNavigate();
  // As it was when the form opened, or someone else's change would look like an edit that undoes it.
  const [addon] = useState(latest);
  const form = useForm({ initialValues: valuesOf(addon) });
  const { takesManagementUrl, takesBackups } = optionsOf({ origin, addon }, form.values);
  const save = useAction(
    async () => {
      const body = bodyOf({ origin, addon }, form.values);
      try {
        return await (addon ? api.patch(addonPath(addon), addonSchema, body) : api.post('/addons', addonSchema, body));
      } catch (error) {
        form.setErrors(fieldErrors(error));
        throw error;
      }
    },
    { inline: true, onSuccess: (saved) => (addon ? onClose() : void navigate(addonPath(saved), { state: SAVED })) },
  );
  const creation = origin === 'provisioned' ? 'Create add-on' : 'Register server';
  return (
    <FormDialog
      title={addon ? `Settings of ${addon.label}` : creation}
      submitLabel={addon ? 'Save' : creation}
      size="lg"
      action={save}
      onSubmit={save.mutate}
      onClose={onClose}
    >
      <UnsavedGuard when={form.isDirty()} />
      <SimpleGrid cols={{ xs: 2 }}>
        <TextInput label="Label" placeholder="Task queue" required data-autofocus {...form.getInputProps('label')} />
        <NativeSelect label="Environment" data={ENVIRONMENTS} {...form.getInputProps('environment')} />
      </SimpleGrid>
      <Textarea label="Description" autosize maxRows={6} {...form.getInputProps('description')} />
      {origin === 'provisioned' ? (
        <ProvisionedFields {...{ form, addon }} />
      ) : (
        <RegisteredFields {...{ form, addon, takesManagementUrl }} />
      )}
      {takesBackups && <BackupFields form={form} />}
    </FormDialog>
  );
}
