import {
  Accordion,
  Autocomplete,
  Checkbox,
  NativeSelect,
  NumberInput,
  PasswordInput,
  SimpleGrid,
  Stack,
  TagsInput,
  TextInput,
} from '@mantine/core';
import { useForm, type UseFormReturnType } from '@mantine/form';
import { type LlmConfig, providerNames, putLlmConfig, secretSchema } from '@warren/contracts';
import { useState } from 'react';
import { z } from 'zod';
import { api, useAction, useAll, useCan, useSession } from '../../api/index.ts';
import { FormDialog, UnsavedGuard } from '../../ui/index.ts';
import { numberOf, typed, useLlms, useSaveEntry } from '../catalogue.ts';
import { providers } from '../providers.ts';

const PROVIDERS = [
  { value: '', label: 'From the model' },
  ...providerNames.map((value) => ({
    value,
    label: value === 'openai' ? 'OpenAI or compatible' : providers[value].label,
  })),
];

const valuesOf = (config?: LlmConfig) => ({
  name: config?.name ?? '',
  model: config?.model ?? '',
  provider: config?.provider ?? '',
  baseUrl: config?.baseUrl ?? '',
  credential: config?.credential ?? '',
  contextWindow: typed(config?.contextWindow),
  maxOutputTokens: typed(config?.maxOutputTokens),
  timeoutSeconds: typed(config?.timeoutSeconds),
  retries: typed(config?.retries),
  fallbacks: config?.fallbacks ?? [],
  passthrough: config?.passthrough ?? false,
  logPrompts: config?.logPrompts ?? false,
});
type Form = UseFormReturnType<ReturnType<typeof valuesOf>>;

function Advanced({ form, config }: { form: Form; config?: LlmConfig }) {
  const others = useLlms().data?.flatMap(({ name }) => (name === config?.name ? [] : name));
  const mayLog = useSession().role === 'owner' || config?.logPrompts;
  const tokens = { placeholder: "The model's", allowDecimal: false, thousandSeparator: ',', hideControls: true };
  return (
    <Stack>
      <SimpleGrid cols={{ xs: 2 }}>
        <NumberInput label="Context window (tokens)" {...tokens} {...form.getInputProps('contextWindow')} />
        <NumberInput label="Longest reply (tokens)" {...tokens} {...form.getInputProps('maxOutputTokens')} />
        <NumberInput
          label="Timeout (seconds)"
          placeholder="120"
          hideControls
          {...form.getInputProps('timeoutSeconds')}
        />
        <NumberInput label="Retries" placeholder="2" hideControls {...form.getInputProps('retries')} />
      </SimpleGrid>
      <TagsInput
        label="Fallbacks"
        description="Tried in this order when this one fails."
        data={others}
        {...form.getInputProps('fallbacks')}
      />
      <Checkbox
        label="Pass the caller's own key to the provider"
        {...form.getInputProps('passthrough', { type: 'checkbox' })}
      />
      {mayLog && (
        <Checkbox
          label="Log prompts and replies"
          description="They are kept unencrypted for seven days, and admins can read them."
          {...form.getInputProps('logPrompts', { type: 'checkbox' })}
        />
      )}
    </Stack>
  );
}

export function LlmDialog({ config, onClose }: { config?: LlmConfig; onClose: () => void }) {
  const form = useForm({ initialValues: valuesOf(config) });
  const { values } = form;
  const secrets = useAll('/secrets', secretSchema).data?.map(({ name }) => name);
  const [key, setKey] = useState('');
  const { save, submitLabel } = useSaveEntry({ list: '/llm-configs', entry: config, form, onSaved: onClose });

  // A key that was pasted in place of a name must not end up in a secret's address.
  const isNewSecret =
    useCan('secrets:write') &&
    secrets?.includes(values.credential) === false &&
    putLlmConfig.request.shape.credential.safeParse(values.credential).success;

  const submit = useAction(
    async () => {
      if (isNewSecret && key) await api.put(`/secrets/${values.credential}`, z.unknown(), { value: key.trim() });
      await save.mutateAsync({
        ...values,
        provider: values.provider || null,
        baseUrl: values.baseUrl.trim() || null,
        credential: values.credential.trim() || null,
        contextWindow: numberOf(values.contextWindow),
        maxOutputTokens: numberOf(values.maxOutputTokens),
        timeoutSeconds: numberOf(values.timeoutSeconds),
        retries: numberOf(values.retries),
      });
    },
    { inline: true },
  );

  /** What is stored may have followed from the old model, and would be wrong for another. */
  function changeModel(model: string) {
    const stored = valuesOf(config);
    form.setFieldValue('model', model);
    for (const field of ['contextWindow', 'maxOutputTokens', 'provider'] as const) {
      if (field === 'provider' && values.baseUrl) continue;
      if (model === stored.model && values[field] === '') form.setFieldValue(field, stored[field]);
      else if (values.model === stored.model && values[field] === stored[field]) form.setFieldValue(field, '');
    }
  }

  return (
    <FormDialog
      title={config ? `Edit ${config.name}` : 'New LLM configuration'}
      size="lg"
      action={submit}
      onSubmit={submit.mutate}
      {...{ submitLabel, onClose }}
    >
      <UnsavedGuard when={form.isDirty()} />
      {!config && (
        <TextInput
          label="Name"
          description="Callers send it as their model."
          required
          data-autofocus
          {...form.getInputProps('name')}
        />
      )}
      <SimpleGrid cols={{ xs: 2 }}>
        <TextInput
          label="Model"
          placeholder="gpt-4.1"
          required
          {...form.getInputProps('model')}
          onChange={({ currentTarget }) => changeModel(currentTarget.value)}
        />
        <NativeSelect label="Provider" data={PROVIDERS} {...form.getInputProps('provider')} />
      </SimpleGrid>
      <TextInput label="Base URL" placeholder="The provider's" {...form.getInputProps('baseUrl')} />
      <Autocomplete
        label="Credential"
        description="The name of the secret that holds the provider's key, or a name for a new one."
        placeholder="OPENAI_API_KEY"
        data={secrets}
        limit={20}
        {...form.getInputProps('credential')}
      />
      {isNewSecret && (
        <PasswordInput
          label="Provider's key"
          description={`Stored as the new secret ${values.credential}, and never shown again.`}
          autoComplete="new-password"
          value={key}
          onChange={({ currentTarget }) => setKey(currentTarget.value)}
        />
      )}
      <Accordion variant="contained">
        <Accordion.Item value="advanced">
          <Accordion.Control>Limits, fallbacks and logging</Accordion.Control>
          <Accordion.Panel>
            <Advanced form={form} config={config} />
          </Accordion.Panel>
        </Accordion.Item>
      </Accordion>
    </FormDialog>
  );
}
