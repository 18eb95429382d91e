import { Select, Stack, Tabs } from '@mantine/core';
import { SchemaForm } from '../../forms/index.ts';
import { lookOf } from '../../graph/index.ts';
import { CopyField } from '../../ui/index.ts';
import { triggerSchemas } from '../editor/node-types.ts';
import { isUnder } from '../editor/use-check.ts';
import { FaultList, LastOutput, PanelHeader } from './panel.tsx';
import type { NodePanelProps } from './props.ts';

const choices = [...triggerSchemas.keys()]
  .map((value) => ({ value, ...lookOf(value) }))
  .sort((a, b) => a.order - b.order)
  .map(({ value, label }) => ({ value, label }));

export function TriggerPanel({ node, draft, faults, live, run, readOnly, actions, select }: NodePanelProps) {
  // A schedule trigger that is selected as a plain one leaves its timing to the file's `schedules`.
  const schema = node.type === 'schedule' ? undefined : triggerSchemas.get(node.type);
  return (
    <>
      <PanelHeader type={node.type} onClose={() => select(undefined)} />
      <Tabs defaultValue="settings" keepMounted={false}>
        <Tabs.List px="xs">
          <Tabs.Tab value="settings">Settings</Tabs.Tab>
          <Tabs.Tab value="output">Output</Tabs.Tab>
        </Tabs.List>
        <Tabs.Panel value="settings" p="md">
          <Stack gap="sm">
            <FaultList faults={faults.filter((each) => isUnder(each, 'trigger') && !isUnder(each, 'trigger.config'))} />
            <Select
              label="Trigger"
              allowDeselect={false}
              readOnly={readOnly}
              data={choices}
              value={node.type}
              onChange={(type) => type && actions.changeTrigger(type)}
            />
            {live?.url && live.triggerType === node.type && <CopyField label="Live URL" value={live.url} />}
            {schema && (
              <SchemaForm
                key={node.type}
                value={node.entry.config}
                at="trigger.config"
                templates="references"
                onChange={draft.editAt(['trigger', 'config'])}
                {...{ schema, faults, readOnly }}
              />
            )}
          </Stack>
        </Tabs.Panel>
        <Tabs.Panel value="output" p="md">
          <LastOutput run={run} id={node.id} />
        </Tabs.Panel>
      </Tabs>
    </>
  );
}
