import { MultiSelect, Stack, Tabs, Text, TextInput } from '@mantine/core';
import { type Fault, fieldPath } from '@warren/contracts';
import { useMemo, useState } from 'react';
import { describeFault } from '../../api/index.ts';
import { SchemaForm } from '../../forms/index.ts';
import { Prose } from '../../forms/prose.tsx';
import { textOf } from '../../graph/workflow-graph.ts';
import { possibleInputs, renameNode, setInputs } from '../document/node-edits.ts';
import { isUnder, nodeOfFault } from '../editor/use-check.ts';
import { scopeOf, stepsByNode } from '../trial/run-data.ts';
import { partOf, stepOptions } from './options.ts';
import { FaultList, LastOutput, PanelHeader } from './panel.tsx';
import type { NodePanelProps } from './props.ts';

const messageOf = (faults: Fault[]) => faults.map(describeFault).join(' ') || undefined;

/** A name is taken when the field is left, since each change rewrites the links and templates that use it. */
function NameField({ node, draft, readOnly, select, error }: NodePanelProps & { error?: string }) {
  const [typed, setTyped] = useState<string>();
  const name = typed?.trim() ?? node.id;
  const isTaken = draft.graph.nodes.some(({ id }) => id === name && id !== node.id);
  const slip = /^[A-Za-z_][\w-]*$/.test(name)
    ? isTaken && 'Another node has this name. Choose another.'
    : 'Use letters, digits, _ and -, and start with a letter.';
  function commit() {
    if (slip || typed === undefined) return;
    draft.edit(renameNode(draft.graph, node, name));
    select(name);
    setTyped(undefined);
  }
  return (
    <TextInput
      label="Name"
      classNames={{ input: 'mono' }}
      readOnly={readOnly}
      value={typed ?? textOf(node.entry.id)}
      error={typed === undefined ? error : slip}
      onChange={({ currentTarget }) => setTyped(currentTarget.value)}
      onBlur={commit}
      onKeyDown={({ key }) => key === 'Enter' && commit()}
    />
  );
}

export function StepPanel(props: NodePanelProps) {
  const { node, draft, types, run, readOnly, actions, select } = props;
  const { graph } = draft;
  const info = types.find(({ type }) => type === node.type);
  const options = useMemo(() => stepOptions(info), [info]);
  const scope = useMemo(() => scopeOf(graph, node, stepsByNode(run)), [graph, node, run]);
  const inputs = useMemo(() => possibleInputs(graph, node), [graph, node]);

  const at = fieldPath(node.path);
  const faults = props.faults.filter((fault) => nodeOfFault(graph, fault) === node);
  const under = (...keys: string[]) => faults.filter((fault) => keys.some((key) => isUnder(fault, `${at}.${key}`)));
  const optionFaults = under(...options.keys);
  const shown = [...under('id', 'after', 'config'), ...optionFaults];

  return (
    <>
      <PanelHeader
        type={node.type}
        onRemove={readOnly ? undefined : () => actions.onRemove(node.id)}
        onClose={() => select(undefined)}
      />
      <Tabs defaultValue="settings" keepMounted={false}>
        <Tabs.List px="xs">
          <Tabs.Tab value="settings">Settings</Tabs.Tab>
          <Tabs.Tab value="options" c={optionFaults.length > 0 ? 'red' : undefined}>
            Options
          </Tabs.Tab>
          <Tabs.Tab value="output">Output</Tabs.Tab>
        </Tabs.List>
        <Tabs.Panel value="settings" p="md">
          <Stack gap="sm">
            <Text size="sm" c="dimmed">
              <Prose>{info?.summary ?? ''}</Prose>
            </Text>
            <FaultList faults={faults.filter((fault) => !shown.includes(fault))} />
            <NameField {...props} error={messageOf(under('id'))} />
            <MultiSelect
              label="Runs after"
              searchable
              limit={100}
              readOnly={readOnly}
              data={inputs}
              value={node.inputs}
              error={messageOf(under('after'))}
              onChange={(chosen) => draft.edit(setInputs(node, chosen))}
            />
            {info && (
              <SchemaForm
                schema={info.config}
                value={node.entry.config}
                at={`${at}.config`}
                templates="all"
                onChange={draft.editAt([...node.path, 'config'])}
                {...{ faults, scope, readOnly }}
              />
            )}
          </Stack>
        </Tabs.Panel>
        <Tabs.Panel value="options" p="md">
          <SchemaForm
            schema={options.schema}
            value={partOf(node.entry, options.keys)}
            faults={optionFaults}
            templates="none"
            onChange={draft.editAt(node.path)}
            {...{ at, readOnly }}
          />
        </Tabs.Panel>
        <Tabs.Panel value="output" p="md">
          <LastOutput run={run} id={node.id} />
        </Tabs.Panel>
      </Tabs>
    </>
  );
}
