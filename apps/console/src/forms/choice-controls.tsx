import { MultiSelect, Select, Switch } from '@mantine/core';
import { type ControlProps, useForm } from './form-context.ts';
import { placeholderOf } from './labels.ts';
import { asList } from './shapes.ts';
import { textOf } from './values.ts';

type ChoiceProps = ControlProps & { options: string[] };

/** The server takes any letter case. What it does not take is shown as it is, beside its fault. */
const spelt = (given: string, options: string[]) =>
  options.find((option) => option.toLowerCase() === given.toLowerCase()) ?? given;

export function ChoiceControl({ options, schema, value, set, attributes, isFaulty }: ChoiceProps) {
  const chosen = value === undefined ? null : spelt(textOf(value), options);
  return (
    <Select
      {...attributes}
      data={[...new Set([...options, chosen ?? []].flat())]}
      value={chosen}
      onChange={(option) => option !== null && set(option)}
      allowDeselect={false}
      placeholder={placeholderOf(schema) ?? 'Not set'}
      error={isFaulty}
      readOnly={useForm().readOnly}
    />
  );
}

export function ChoicesControl({ options, schema, value, set, unset, attributes, isFaulty }: ChoiceProps) {
  const chosen = [...new Set(asList(value).map((item) => spelt(textOf(item), options)))];
  return (
    <MultiSelect
      {...attributes}
      data={[...new Set([...options, ...chosen])]}
      value={chosen}
      onChange={(all) => (all.length === 0 && unset ? unset() : set(all))}
      placeholder={chosen.length > 0 ? undefined : asList(schema.default).map(textOf).join(', ') || 'Not set'}
      error={isFaulty}
      readOnly={useForm().readOnly}
    />
  );
}

export function SwitchControl({ schema, value, set, attributes }: ControlProps) {
  return (
    <Switch
      {...attributes}
      checked={(value ?? schema.default) === true}
      onChange={({ currentTarget }) => set(currentTarget.checked)}
      disabled={useForm().readOnly}
    />
  );
}
