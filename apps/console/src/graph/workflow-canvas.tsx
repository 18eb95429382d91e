import { useCallbackRef, useElementSize } from '@mantine/hooks';
import { Background, Controls, MiniMap, ReactFlow, ReactFlowProvider, useReactFlow } from '@xyflow/react';
import '@xyflow/react/style.css';
import { type KeyboardEvent, memo, useCallback, useEffect, useEffectEvent, useMemo, useRef, useState } from 'react';
import { CanvasContext } from './canvas-context.ts';
import { type CardNode, type LinkEdge, linkElements, nodeElements, outletOf } from './elements.ts';
import { focusNode } from './focus-node.ts';
import classes from './graph.module.css';
import { layOut, type Shape, shapeOf } from './layout.ts';
import { LinkLine } from './link-line.tsx';
import { LoopFrame, NodeCard } from './node-card.tsx';
import type { WorkflowCanvasProps } from './props.ts';
import { useDrop } from './use-drop.ts';
import { useShared } from './use-shared.ts';
import { fitsLegibly, openingView, viewShowing } from './viewport.ts';

const nodeTypes = { card: NodeCard, frame: LoopFrame };
const edgeTypes = { link: LinkLine };
const arrowSteps: Record<string, number | undefined> = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 };
const MOST_NODES_WITHOUT_MAP = 20;

function Canvas({ graph, marks, selected, onSelect, workflowId, editing }: WorkflowCanvasProps) {
  const flow = useReactFlow();
  const { ref, width, height } = useElementSize<HTMLDivElement>();
  const [selectedLink, setSelectedLink] = useState<string>();
  const isEditable = editing !== undefined;

  const shape = useMemo(() => JSON.stringify(shapeOf(graph)), [graph]);
  const layout = useMemo(() => layOut(JSON.parse(shape) as Shape), [shape]);
  const nodes = useShared(
    useMemo(
      () => nodeElements(graph, layout, { marks, selected }, isEditable),
      [graph, layout, marks, selected, isEditable],
    ),
  );
  const edges = useShared(
    useMemo(() => linkElements(graph, layout, { marks, selected: selectedLink }), [graph, layout, marks, selectedLink]),
  );

  function show(id: string | undefined) {
    const box = id === undefined ? undefined : layout.cards.get(id);
    if (box && width > 0) void flow.setViewport(viewShowing(box, flow.getViewport(), { width, height }));
  }
  const hasOpened = useRef(false);
  const showSelected = useEffectEvent(() => show(selected));
  const frame = useEffectEvent(() => {
    if (width === 0) return;
    const size = { width, height };
    if (!hasOpened.current || fitsLegibly(layout, size)) void flow.setViewport(openingView(layout, size));
    hasOpened.current = true;
  });
  useEffect(() => frame(), [layout, width, height]);
  useEffect(() => showSelected(), [selected, layout]);

  function onKeyDown({ key, target }: KeyboardEvent<HTMLElement>) {
    const { node: id } = (target as HTMLElement).dataset;
    if (id === undefined) return;
    if (key === 'Delete' || key === 'Backspace') editing?.onRemove(id);
    const step = arrowSteps[key];
    const next = step && graph.nodes[graph.nodes.findIndex((node) => node.id === id) + step];
    if (next) focusNode(next.id);
  }

  const { promptsForTask } = graph;
  const [select, onDisconnect] = [useCallbackRef(onSelect), useCallbackRef(editing?.onDisconnect)];
  const state = useShared({ isEditable, promptsForTask, workflowId, onSelect: select, onDisconnect });
  const onNodeClick = useCallback(() => setSelectedLink(undefined), []);
  const onEdgeClick = useCallback((_: unknown, { id }: LinkEdge) => setSelectedLink(id), []);
  return (
    <div
      ref={ref}
      className={classes.canvas}
      data-editable={isEditable || undefined}
      onKeyDown={onKeyDown}
      onFocus={({ target }) => target.matches(':focus-visible') && show(target.dataset.node)}
      {...useDrop(editing)}
    >
      <CanvasContext value={state}>
        <ReactFlow<CardNode, LinkEdge>
          aria-label="Workflow graph. The arrow keys move between its nodes."
          {...{ nodes, edges, nodeTypes, edgeTypes }}
          minZoom={0.05}
          maxZoom={1.5}
          panOnScroll
          zoomOnDoubleClick={false}
          nodesDraggable={false}
          nodesFocusable={false}
          edgesFocusable={false}
          elementsSelectable={false}
          nodesConnectable={isEditable}
          connectionRadius={60}
          disableKeyboardA11y
          deleteKeyCode={null}
          panActivationKeyCode={null}
          zIndexMode="manual"
          proOptions={{ hideAttribution: true }}
          onNodeClick={onNodeClick}
          onEdgeClick={isEditable ? onEdgeClick : undefined}
          onPaneClick={() => {
            setSelectedLink(undefined);
            onSelect(undefined);
          }}
          isValidConnection={({ sourceHandle, target }) =>
            Boolean(sourceHandle && editing?.canConnect(outletOf(sourceHandle), target))
          }
          onConnect={({ sourceHandle, target }) => sourceHandle && editing?.onConnect(outletOf(sourceHandle), target)}
        >
          <Background gap={20} size={1.5} />
          <Controls showInteractive={false} fitViewOptions={{ maxZoom: 1 }} />
          {graph.nodes.length > MOST_NODES_WITHOUT_MAP && (
            <MiniMap pannable ariaLabel="Map of the graph" style={{ width: 120, height: 140 }} />
          )}
        </ReactFlow>
      </CanvasContext>
    </div>
  );
}

/** Fills its parent, which must have a height. Nodes are always laid out anew, since a file holds no positions. */
export const WorkflowCanvas = memo(function WorkflowCanvas(props: WorkflowCanvasProps) {
  return (
    <ReactFlowProvider>
      <Canvas {...props} />
    </ReactFlowProvider>
  );
});
