import { fieldPath } from '@warren/contracts';
import { focusNode, type GraphNode, TRIGGER } from '../../graph/index.ts';
import { ScheduleDrawer } from '../../schedules/index.ts';
import { removeSchedule } from '../document/trigger-edits.ts';
import type { InspectorProps, NodePanelProps } from './props.ts';
import { StepPanel } from './step-panel.tsx';
import { TriggerPanel } from './trigger-panel.tsx';
import { WorkflowPanel } from './workflow-panel.tsx';

function Schedule({ node, draft, faults, live, readOnly, select }: NodePanelProps) {
  const path = node.id === TRIGGER ? [...node.path, 'config'] : node.path;
  function remove() {
    draft.edit(removeSchedule(draft.graph, node));
    select(undefined);
    focusNode(TRIGGER);
  }
  return (
    <ScheduleDrawer
      opened
      settings={node.config}
      promptsForTask={draft.graph.promptsForTask}
      workflowId={live?.id}
      at={fieldPath(path)}
      onChange={draft.editAt(path)}
      onClose={() => select(undefined)}
      onRemove={readOnly ? undefined : remove}
      {...{ faults, readOnly }}
    />
  );
}

/** The settings of the selected node, or else those of the workflow. */
export function Inspector({ node, ...props }: InspectorProps & { node?: GraphNode }) {
  if (node?.kind === 'step') return <StepPanel key={`${fieldPath(node.path)} ${node.type}`} node={node} {...props} />;
  if (node?.kind === 'trigger') return <TriggerPanel node={node} {...props} />;
  return (
    <>
      <WorkflowPanel {...props} />
      {node && <Schedule key={node.id} node={node} {...props} />}
    </>
  );
}
