import type { NodeTypeInfo } from '@warren/contracts';
import { outletOfLink } from '../../graph/elements.ts';
import { focusNode } from '../../graph/focus-node.ts';
import { lookOf } from '../../graph/looks.ts';
import type { CanvasEditing, Place } from '../../graph/props.ts';
import { TRIGGER } from '../../graph/workflow-graph.ts';
import { confirm } from '../../ui/index.ts';
import * as edits from '../document/node-edits.ts';
import { addSchedule, setTrigger } from '../document/trigger-edits.ts';
import type { Draft } from './use-draft.ts';

export interface GraphActions extends CanvasEditing {
  changeTrigger: (type: string) => void;
}

export function graphActions(
  { graph, edit }: Draft,
  types: readonly NodeTypeInfo[],
  [selected, select]: [string | undefined, (id: string | undefined) => void],
): GraphActions {
  function changeTrigger(type: string) {
    const [old] = graph.nodes;
    const onConfirm = () => {
      if (old?.type !== type) edit(setTrigger(type));
      select(TRIGGER);
    };
    if (!old || old.type === type || Object.keys(old.config).length === 0) onConfirm();
    else {
      const message = `A workflow has one trigger. The settings of its ${lookOf(old.type).label} trigger will be removed.`;
      confirm({ title: `Change the trigger to ${lookOf(type).label}?`, message, action: 'Change', onConfirm });
    }
  }

  function add(type: string, place: Place | undefined) {
    const info = types.find((each) => each.type === type);
    if (info) {
      const id = edits.freeId(graph, type);
      edit(edits.addNode(graph, id, info, place ?? edits.usualPlace(graph, selected)));
      select(id);
    } else if (type === 'schedule') {
      const { id, changes } = addSchedule(graph, 'UTC');
      edit(changes);
      select(id);
    } else changeTrigger(type);
  }

  function remove(id: string) {
    const node = graph.nodes.find((each) => each.id === id);
    if (node?.kind !== 'step') return;
    confirm({
      title: `Delete ${id}?`,
      message: `${node.hasBody ? 'The nodes inside it go with it. ' : ''}What follows it will follow its inputs.`,
      action: 'Delete',
      onConfirm() {
        edit(edits.removeNode(graph, node));
        select(undefined);
        focusNode(graph.nodes[graph.nodes.indexOf(node) - 1]?.id ?? TRIGGER);
      },
    });
  }

  return {
    changeTrigger,
    onDrop: add,
    onRemove: remove,
    canConnect: (from, target) => edits.canConnect(graph, from, target),
    onConnect: (from, target) => edit(edits.connect(graph, from, target)),
    onDisconnect: (link) => edit(edits.disconnect(graph, outletOfLink(link), link.target)),
  };
}
