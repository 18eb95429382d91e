import { Group, Paper } from '@mantine/core';
import { Background, type Connection, Controls, type Edge, Panel, ReactFlow, useReactFlow } from '@xyflow/react';
import '@xyflow/react/style.css';
import { type DragEvent, type FocusEvent, use } from 'react';
import classes from './builder.module.css';
import { DRAGGED_LLM, EditingContext } from './editing.ts';
import { nodeTypes } from './nodes.tsx';
import { assigneeOf, type BuilderNode, CARD, OPENING_VIEW } from './team-graph.ts';

export function TeamCanvas({ nodes, edges }: { nodes: BuilderNode[]; edges: Edge[] }) {
  const editing = use(EditingContext);
  const flow = useReactFlow<BuilderNode>();

  function drop(event: DragEvent) {
    event.preventDefault();
    const llm = event.dataTransfer.getData(DRAGGED_LLM);
    const { x, y } = flow.screenToFlowPosition({ x: event.clientX, y: event.clientY });
    if (llm) editing?.place(llm, { x: x - CARD.width / 2, y: y - CARD.height / 2 });
  }

  function connect({ source, target }: Connection) {
    const [from, to] = [flow.getNode(source), flow.getNode(target)];
    const assignee = to && assigneeOf(to);
    if (from?.type === 'llm' && assignee) editing?.assign(assignee, from.data.config.name, from.id);
  }

  /** The canvas does not scroll, so it has to be moved to where the keyboard goes. */
  function follow({ target, currentTarget }: FocusEvent<HTMLElement>) {
    const node = flow.getNode(target.closest<HTMLElement>('.react-flow__node')?.dataset.id ?? '');
    if (!node || !target.matches(':focus-visible')) return;
    const centre = { x: node.position.x + CARD.width / 2, y: node.position.y + CARD.height / 2 };
    const { x, y } = flow.flowToScreenPosition(centre);
    const { left, right, top, bottom } = currentTarget.getBoundingClientRect();
    if (x < left || x > right || y < top || y > bottom)
      void flow.setCenter(centre.x, centre.y, { zoom: flow.getZoom() });
  }

  return (
    <Paper
      withBorder
      className={classes.canvas}
      onDragOver={(event) => event.dataTransfer.types.includes(DRAGGED_LLM) && event.preventDefault()}
      onDrop={drop}
      onFocus={follow}
    >
      <ReactFlow
        aria-label="The team, its agents and their LLMs"
        {...{ nodes, edges, nodeTypes }}
        defaultViewport={OPENING_VIEW}
        minZoom={0.2}
        maxZoom={1.5}
        panOnScroll
        zoomOnDoubleClick={false}
        nodesDraggable={false}
        nodesFocusable={false}
        edgesFocusable={false}
        elementsSelectable={false}
        disableKeyboardA11y
        deleteKeyCode={null}
        panActivationKeyCode={null}
        connectionRadius={CARD.height}
        onConnect={connect}
        proOptions={{ hideAttribution: true }}
      >
        <Background gap={20} size={1.5} />
        <Controls showInteractive={false} fitViewOptions={{ maxZoom: 1 }} />
        <Panel position="top-left">
          <Group className={classes.legend}>
            <span data-line="shared">Team default</span>
            <span data-line="inherited">Inherited</span>
            <span data-line="override">Override</span>
          </Group>
        </Panel>
      </ReactFlow>
    </Paper>
  );
}
