import { Group, Stack, Switch, TextInput, Title } from '@mantine/core';
import { isJsonObject, limits } from '@warren/contracts';
import { describeFault } from '../../api/index.ts';
import { SchemaForm } from '../../forms/index.ts';
import { textOf } from '../../graph/workflow-graph.ts';
import { CopyField } from '../../ui/index.ts';
import { isUnder } from '../editor/use-check.ts';
import { partOf, workflowOptions } from './options.ts';
import type { InspectorProps } from './props.ts';

export function WorkflowPanel({ draft: { file, editAt }, faults, live, readOnly }: InspectorProps) {
  const change = editAt([]);
  const nameFault = faults.find(({ field }) => field === 'name');
  const switchFor = (key: string) => ({
    checked: Boolean(file[key]),
    // Settings that were written out, as a tool's may be, are not dropped by a click.
    disabled: readOnly || isJsonObject(file[key]),
    onChange: () => change(file[key] ? { type: 'remove', path: [key] } : { type: 'set', path: [key], value: true }),
  });
  return (
    <>
      <Group px="md" h={50} flex="none">
        <Title order={2}>Workflow</Title>
      </Group>
      <Stack gap="sm" px="md" pb="md">
        <TextInput
          label="Workflow name"
          maxLength={limits.workflowNameLength}
          readOnly={readOnly}
          value={textOf(file.name)}
          error={nameFault && describeFault(nameFault)}
          onChange={({ currentTarget }) => change({ type: 'set', path: ['name'], value: currentTarget.value })}
        />
        {live?.url && <CopyField label="Live URL" value={live.url} />}
        <SchemaForm
          schema={workflowOptions.schema}
          value={partOf(file, workflowOptions.keys)}
          faults={faults.filter((fault) => workflowOptions.keys.some((key) => isUnder(fault, key)))}
          at=""
          templates="none"
          onChange={change}
          readOnly={readOnly}
        />
        <Switch
          mt={4}
          label="Prompt for task description"
          description="A run by hand asks for one. Schedules cannot be enabled."
          {...switchFor('promptForTaskDescription')}
        />
        <Switch
          label="Offer as a tool"
          description="MCP clients can call it. Its input schema and roles are set in the YAML view."
          {...switchFor('tool')}
        />
      </Stack>
    </>
  );
}
