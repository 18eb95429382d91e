import type { Fault, NodeTypeInfo, Run } from '@warren/contracts';
import type { GraphNode } from '../../graph/index.ts';
import type { GraphActions } from '../editor/graph-actions.ts';
import type { Draft, LiveWorkflow } from '../editor/use-draft.ts';

export interface InspectorProps {
  draft: Draft;
  faults: readonly Fault[];
  types: readonly NodeTypeInfo[];
  live?: LiveWorkflow;
  /** The last run, or test run. */
  run?: Run;
  readOnly: boolean;
  actions: GraphActions;
  select: (id: string | undefined) => void;
}

export type NodePanelProps = InspectorProps & { node: GraphNode };
