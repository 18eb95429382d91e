import type { NodeRun } from '@warren/contracts';
import type { GraphLink, WorkflowGraph } from './workflow-graph.ts';

/** What a node shows besides its name. */
export interface NodeMark {
  status?: NodeRun['status'];
  /** In place of the subtitle, such as `1.2 s, 3 attempts`. */
  note?: string;
  /** How many faults its settings have. */
  faults?: number;
}

/** A node's output. `isItem` is the one that starts a loop's body. */
export interface Outlet {
  source: string;
  port?: string;
  isItem?: boolean;
}

/** After an outlet, or in the midst of a link. */
export type Place = Outlet & { before?: string };

export interface CanvasEditing {
  canConnect: (from: Outlet, target: string) => boolean;
  onConnect: (from: Outlet, target: string) => void;
  onDisconnect: (link: GraphLink) => void;
  /** Something was dropped as `DRAGGED_TYPE`. There is no place if it fell on the background. */
  onDrop: (type: string, place: Place | undefined) => void;
  onRemove: (id: string) => void;
}

export const DRAGGED_TYPE = 'application/x-warren-type';

export interface WorkflowCanvasProps {
  graph: WorkflowGraph;
  /** By node id. */
  marks?: ReadonlyMap<string, NodeMark>;
  selected?: string;
  onSelect: (id: string | undefined) => void;
  /** Lets a schedule's dot show whether it is paused. */
  workflowId?: string;
  /** Without it, the graph is only shown. */
  editing?: CanvasEditing;
}
