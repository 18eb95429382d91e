import { Alert, Stack, Text } from '@mantine/core';
import { keysOfGroup, Settings } from './collection-controls.tsx';
import type { Vocabulary } from './completion.ts';
import { faultsAt, faultsFrom } from './faults.ts';
import { FormContext } from './form-context.ts';
import classes from './forms.module.css';
import type { SchemaFormProps } from './props.ts';
import { FaultLines } from './prose.tsx';
import { groupOf } from './shapes.ts';
import { useNames } from './suggestions.ts';

/** Only its names are known before a run. */
const EXECUTION = ['id', 'timestamp'];

/** The settings of a node or a trigger. It holds no value of its own, and reports each edit as one change. */
export function SchemaForm(props: SchemaFormProps) {
  const { schema, value, onChange, at = '', templates = 'all', scope = {}, readOnly = false, upFront } = props;
  const completes = templates !== 'none' && !readOnly;
  const stores = { secrets: useNames('/secrets', completes), vars: useNames('/variables', completes) };
  const vocabulary: Vocabulary =
    templates === 'all'
      ? { scope, stores: { execution: EXECUTION, ...stores }, hasFilters: true }
      : { scope: {}, stores, hasFilters: false };
  const shape = groupOf(schema);
  const keys = keysOfGroup(shape, value);
  const faults = faultsFrom(props.faults ?? [], at);
  const general = faultsAt(faults, [], keys);
  return (
    <FormContext value={{ onChange, faults, templates, vocabulary, readOnly }}>
      <Stack gap="sm" className={classes.form}>
        {general.length > 0 && (
          <Alert color="red" p="xs">
            <FaultLines faults={general} />
          </Alert>
        )}
        {keys.length === 0 ? (
          <Text size="sm" c="dimmed">
            There is nothing to set.
          </Text>
        ) : (
          <Settings key={at} shape={shape} value={value} path={[]} upFront={upFront} />
        )}
      </Stack>
    </FormContext>
  );
}
