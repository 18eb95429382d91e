import { Box, Button, Text } from '@mantine/core';
import { useCallbackRef } from '@mantine/hooks';
import { IconFileAlert } from '@tabler/icons-react';
import type { Fault, NodeTypeInfo } from '@warren/contracts';
import { useMemo, useState } from 'react';
import { focusNode, type NodeMark, WorkflowCanvas } from '../../graph/index.ts';
import { nodeIdOf } from '../../runs/view/outline-graph.ts';
import { Empty } from '../../ui/index.ts';
import { Inspector } from '../inspector/inspector.tsx';
import { stepsByNode } from '../trial/run-data.ts';
import { TestStatus } from '../trial/test-status.tsx';
import type { Runs } from '../trial/use-runs.ts';
import { CheckBar } from './check-bar.tsx';
import classes from './editor.module.css';
import { graphActions } from './graph-actions.ts';
import { Palette } from './palette.tsx';
import { Toolbar, type View } from './toolbar.tsx';
import { type Check, nodeOfFault } from './use-check.ts';
import type { Draft, LiveWorkflow } from './use-draft.ts';
import { YamlView } from './yaml-view.tsx';

interface WorkbenchProps {
  draft: Draft;
  check: Check;
  runs: Runs;
  types: readonly NodeTypeInfo[];
  live?: LiveWorkflow;
  readOnly: boolean;
}

/** The palette, the canvas or the text, and the settings of what is selected. */
export function Workbench({ draft, check, runs, types, live, readOnly }: WorkbenchProps) {
  const { graph, unreadable } = draft;
  const { faults } = check;
  const [view, setView] = useState<View>(unreadable ? 'YAML' : 'Canvas');
  const [selected, select] = useState<string>();
  const actions = graphActions(draft, types, [selected, select]);
  const add = useCallbackRef((type: string) => actions.onDrop(type, undefined));

  const marks = useMemo(() => {
    const found = new Map<string, NodeMark>();
    for (const [id, { status }] of stepsByNode(runs.test)) found.set(id, { status });
    for (const [node, own] of Map.groupBy(faults, (fault) => nodeOfFault(graph, fault))) {
      if (node) found.set(node.id, { faults: own.length });
    }
    return found;
  }, [graph, faults, runs.test]);

  function open(fault: Fault) {
    const node = nodeOfFault(graph, fault);
    setView(unreadable || (!node && fault.field !== 'name') ? 'YAML' : 'Canvas');
    select(node?.id);
  }

  /** Settings that close take the focus with them, so it goes back to their node. */
  function selectFromSettings(id: string | undefined) {
    select(id);
    if (id === undefined && selected !== undefined) focusNode(selected);
  }

  function openStep(step: string) {
    setView('Canvas');
    select(nodeIdOf(step));
  }

  const isDrawn = view === 'Canvas' && !unreadable;
  return (
    <div className={classes.workbench}>
      {isDrawn && !readOnly && <Palette types={types} onAdd={add} />}
      <div className={classes.middle}>
        <Toolbar {...{ draft, view, readOnly }} onView={setView}>
          <TestStatus runs={runs} />
        </Toolbar>
        <div className={classes.stage}>
          {isDrawn && (
            <WorkflowCanvas
              {...{ graph, marks, selected }}
              onSelect={select}
              workflowId={live?.id}
              editing={readOnly ? undefined : actions}
            />
          )}
          {isDrawn && !readOnly && graph.nodes.every(({ kind }) => kind !== 'step') && (
            <Text className={classes.hint} c="dimmed" size="sm">
              Drag a trigger or a node here from the palette, or click one.
            </Text>
          )}
          {view === 'Canvas' && unreadable && (
            <Empty
              title="The file cannot be drawn"
              icon={IconFileAlert}
              action={<Button onClick={() => setView('YAML')}>Mend it in the YAML view</Button>}
            >
              {unreadable}
            </Empty>
          )}
          {view === 'YAML' && (
            <Box h="100%" p="xs">
              <YamlView
                source={draft.source}
                faults={faults}
                onChange={readOnly ? undefined : (source) => draft.write(source, 'text')}
              />
            </Box>
          )}
        </div>
        {!readOnly && (
          <CheckBar check={check} graph={graph} onOpen={open} failure={runs.test?.error} onOpenStep={openStep} />
        )}
      </div>
      {isDrawn && (
        <section className={classes.inspector} aria-label="Settings">
          <Inspector
            node={graph.nodes.find(({ id }) => id === selected)}
            run={runs.latest}
            {...{ draft, faults, types, live, readOnly, actions }}
            select={selectFromSettings}
          />
        </section>
      )}
    </div>
  );
}
