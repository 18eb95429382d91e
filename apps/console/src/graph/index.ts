export { focusNode } from './focus-node.ts';
export { lookOf } from './looks.ts';
export type { NodeMark, WorkflowCanvasProps } from './props.ts';
export { TypeIcon } from './type-icon.tsx';
export { WorkflowCanvas } from './workflow-canvas.tsx';
export { type GraphNode, readGraph, TRIGGER, type WorkflowGraph } from './workflow-graph.ts';
