import { NativeSelect, Select, TextInput } from '@mantine/core';
import type { WorkflowView } from '../../api/index.ts';
import { sentenceCase } from '../../ui/index.ts';

interface FieldProps {
  value: string;
  onChange: (value: string) => void;
}

const MOST_OPTIONS = 100;

export function WorkflowFilter(props: FieldProps & { workflows?: WorkflowView[]; isRequired?: boolean }) {
  const { workflows, value, onChange, isRequired = false } = props;
  const options = (workflows ?? []).map(({ id, name }) => ({ value: id, label: name }));
  if (workflows && value && !workflows.some(({ id }) => id === value))
    options.push({ value, label: 'A deleted workflow' });
  return (
    <Select
      label="Workflow"
      placeholder="All workflows"
      w={240}
      data={options}
      value={value || null}
      onChange={(id) => onChange(id ?? '')}
      limit={MOST_OPTIONS}
      searchable
      nothingFoundMessage="No workflow has such a name"
      allowDeselect={!isRequired}
      clearable={!isRequired}
      clearButtonProps={{ 'aria-label': 'Show all workflows' }}
    />
  );
}

export function ChoiceFilter({
  label,
  choices,
  value,
  onChange,
}: FieldProps & { label: string; choices: readonly string[] }) {
  const data = [
    { value: '', label: 'Any' },
    ...choices.map((choice) => ({ value: choice, label: sentenceCase(choice) })),
  ];
  return (
    <NativeSelect label={label} w={130} data={data} value={value} onChange={({ target }) => onChange(target.value)} />
  );
}

/** The value is a local time, as the browser's field gives it. */
export function TimeFilter({ label, value, onChange }: FieldProps & { label: string }) {
  return (
    <TextInput
      type="datetime-local"
      label={label}
      max="9999-12-31T23:59"
      defaultValue={value}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}

/** Nothing for a year that is still being typed. */
export function instantOf(localTime: string): string | undefined {
  const date = new Date(localTime);
  return date.getFullYear() >= 1970 ? date.toISOString() : undefined;
}
