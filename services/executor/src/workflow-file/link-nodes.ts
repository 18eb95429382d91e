import { type Faults, quoted, suggest } from './faults.ts';
import type { NodeEntry } from './node-entry.ts';
import { ERROR_PORT, type Input } from './workflow.ts';

export interface LinkedNode extends NodeEntry {
  inputs: Input[];
  followsStart: boolean;
  /** Every node that has settled when this one starts. */
  upstream: Set<string>;
}

function inputsOf(entry: NodeEntry, siblings: Map<string, NodeEntry>, start: string, faults: Faults): Input[] {
  return (entry.after ?? []).flatMap((text, at) => {
    const path = [...entry.path, 'after', ...(entry.after?.length === 1 ? [] : [at])];
    // A port may hold dots, as the case `invoice.paid` does.
    const [node = '', port] = text.split(/\.(.*)/s);
    const source = siblings.get(node);
    if (!source && node !== start) {
      const others = [start, ...siblings.keys()].filter((id) => id !== entry.id);
      faults.add(path, `There is no node ${quoted(node)} in this list.`, suggest(node, others));
      return [];
    }
    const ports = source ? [...(source.type?.ports?.(source.config) ?? []), ERROR_PORT] : [];
    if (port !== undefined && !ports.includes(port) && (!source || source.type)) {
      faults.add(path, `${quoted(node)} has no port ${quoted(port)}.`, suggest(port, ports));
    }
    return [{ node, port }];
  });
}

/** Joins a list of nodes into a graph, and gives them in an order in which each follows its inputs. */
export function linkNodes(entries: NodeEntry[], start: string, faults: Faults): LinkedNode[] {
  const siblings = new Map(entries.map((entry) => [entry.id, entry]));
  const nodes = entries.map((entry, at): LinkedNode => {
    const all = entry.after ? inputsOf(entry, siblings, start, faults) : [{ node: entries[at - 1]?.id ?? start }];
    const above = entries[at - 1];
    if (!entry.after && above?.type?.needsPort) {
      const fix = `Give it \`after: ${above.id}.${above.type.ports?.(above.config)[0] ?? ERROR_PORT}\`.`;
      faults.addSlip(entry.path, `This node would run whatever comes of ${quoted(above.id)}.`, fix);
    }
    const inputs = all.filter(({ node }) => node !== start);
    return { ...entry, inputs, followsStart: inputs.length < all.length, upstream: new Set() };
  });
  const byId = new Map(nodes.toReversed().map((node) => [node.id, node]));
  const ordered = new Set<LinkedNode>();

  function visit(node: LinkedNode, trail: LinkedNode[]): void {
    if (ordered.has(node)) return;
    if (trail.includes(node)) {
      const cycle = [...trail.slice(trail.indexOf(node)), node].map(({ id }) => id).reverse();
      const fix = 'Remove one of these links. To repeat steps, use a `loop` node.';
      faults.add([...node.path, 'after'], `The nodes form a cycle: ${cycle.join(' → ')}.`, fix);
      return;
    }
    for (const input of node.inputs) {
      const source = byId.get(input.node);
      if (!source) continue;
      visit(source, [...trail, node]);
      if (node.upstream.has(source.id)) continue;
      node.upstream.add(source.id);
      for (const id of source.upstream) node.upstream.add(id);
    }
    ordered.add(node);
  }

  for (const node of nodes) visit(node, []);
  return [...ordered];
}
