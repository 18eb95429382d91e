import { ActionIcon, Button, Checkbox, Group, SimpleGrid, TextInput } from '@mantine/core';
import { IconPlus, IconX } from '@tabler/icons-react';
import type { ManifestVariable } from '@warren/contracts';
import { fieldErrors } from '../../api/index.ts';
import { Section } from '../../ui/index.ts';
import { ValueInput } from '../value-input.tsx';
import { type DeploymentForm, valueIn } from './deployment.ts';

interface VariableFieldsProps {
  form: DeploymentForm;
  declared: ManifestVariable[];
  /** Of the last try. Its faults have variables' names as their fields. */
  error: unknown;
}

export function VariableFields({ form, declared, error }: VariableFieldsProps) {
  const faults = new Map(Object.entries(fieldErrors(error)));
  const add = () => form.insertListItem('extra', { name: '', value: '', secret: false });
  return (
    <Section
      title="Variables"
      description="The manifest's variables show here. A field that is left empty keeps its default or its stored value."
      actions={
        <Button size="xs" variant="default" leftSection={<IconPlus size={14} />} onClick={add}>
          Add variable
        </Button>
      }
    >
      {declared.length > 0 && (
        <SimpleGrid cols={{ base: 1, sm: 2 }}>
          {declared.map(({ name, value, required, secret, description }) => (
            <ValueInput
              key={name}
              label={name}
              description={description}
              inputWrapperOrder={['label', 'input', 'description', 'error']}
              placeholder={secret ? 'Secret' : value}
              withAsterisk={required && !value}
              secret={secret}
              error={faults.get(name)}
              value={valueIn(form.values, name)}
              onChange={({ currentTarget }) =>
                form.setFieldValue('declared', { ...form.values.declared, [name]: currentTarget.value })
              }
            />
          ))}
        </SimpleGrid>
      )}
      {form.values.extra.map(({ secret }, at) => (
        <Group key={at} gap="sm">
          <TextInput
            aria-label={`Name of variable ${at + 1}`}
            placeholder="NAME"
            flex="1 1 10rem"
            classNames={{ input: 'mono' }}
            {...form.getInputProps(`extra.${at}.name`)}
          />
          <ValueInput
            aria-label={`Value of variable ${at + 1}`}
            placeholder="Value"
            flex="2 1 12rem"
            secret={secret}
            {...form.getInputProps(`extra.${at}.value`)}
          />
          <Checkbox label="Secret" {...form.getInputProps(`extra.${at}.secret`, { type: 'checkbox' })} />
          <ActionIcon aria-label={`Remove variable ${at + 1}`} onClick={() => form.removeListItem('extra', at)}>
            <IconX size={16} />
          </ActionIcon>
        </Group>
      ))}
    </Section>
  );
}
