import { addonReferenceSchema, environmentNameSchema, type Json, limits } from '@warren/contracts';
import type { Path } from '../templates/settings-template.ts';
import { type Faults, quoted, suggest } from './faults.ts';
import { type LinkedNode, linkNodes } from './link-nodes.ts';
import { type NodeEntry, readNodeEntry, runNames } from './node-entry.ts';
import { compileNodeSettings, type PlacedReference } from './node-settings.ts';
import { ERROR_PORT, type Graph, type GraphNode } from './workflow.ts';

const LOOP_NAMES = ['item', 'index'];
const EXECUTION_KEYS = ['id', 'timestamp'];

/** A list of nodes: the workflow's own, or a loop's. */
interface Level {
  path: Path;
  /** What `after` calls its beginning. */
  start: string;
  /** The names that all of its nodes can read. */
  outerNames: string[];
  /** The approval nodes whose links they can read. */
  approvals: string[];
  depth: number;
}

/** Compiles one workflow's nodes. The graph is only fit to run if no fault was added. */
export class GraphCompiler {
  readonly references: PlacedReference[] = [];
  readonly addons = new Set<string>();
  private readonly ids = new Set<string>();
  private readonly unreadable: { reference: PlacedReference; reader: string; readable: string[] }[] = [];
  private count = 0;

  constructor(private readonly faults: Faults) {}

  compile(nodes: Json[]): Graph {
    const graph = this.compileLevel(nodes, {
      path: ['nodes'],
      start: 'trigger',
      outerNames: runNames,
      approvals: [],
      depth: 0,
    });
    // Only now is it known whether such a name is a node elsewhere in the file.
    for (const { reference, reader, readable } of this.unreadable) {
      const { name, path } = reference;
      const fix = `Put ${quoted(reader)} after it. From outside a loop, read the loop's \`results\`.`;
      if (this.ids.has(name)) this.faults.add(path, `${quoted(name)} is not upstream of ${quoted(reader)}.`, fix);
      else this.faults.add(path, `Unknown name ${quoted(name)}.`, suggest(name, readable));
    }
    return graph;
  }

  private compileLevel(written: Json[], level: Level): Graph {
    this.count += written.length;
    if (this.count > limits.nodes) return this.refuse(level, `There are more nodes than the limit of ${limits.nodes}.`);
    if (level.depth > limits.loopDepth) {
      return this.refuse(level, `Loops nest deeper than the limit of ${limits.loopDepth}.`);
    }
    const entries = written.flatMap((node, at) => readNodeEntry(node, [...level.path, at], this.faults) ?? []);
    for (const entry of entries) this.claimId(entry, level);
    const linked = linkNodes(entries, level.start, this.faults);
    const approvals = [
      ...level.approvals,
      ...entries.filter(({ type }) => type?.type === 'approval').map(({ id }) => id),
    ];
    const guarded = linked.flatMap(({ inputs }) => inputs.filter(({ port }) => port === ERROR_PORT));
    const guardedIds = new Set(guarded.map(({ node }) => node));
    return {
      nodes: linked.flatMap((node) => this.compileNode(node, { ...level, approvals }, guardedIds.has(node.id)) ?? []),
      ids: entries.map(({ id }) => id),
    };
  }

  private compileNode(node: LinkedNode, level: Level, isGuarded: boolean): GraphNode | undefined {
    const { id, type, description, inputs, followsStart, retry, timeoutMs } = node;
    const readable = [...level.outerNames, ...node.upstream];
    const { render, references } = compileNodeSettings(node, type, this.faults);
    for (const reference of references) {
      this.references.push(reference);
      if (readable.includes(reference.name)) this.checkKey(reference, level);
      else this.unreadable.push({ reference, reader: id, readable });
    }
    const addon = type?.takesAddon && addonReferenceSchema.safeParse(node.config.addon).data;
    if (addon) this.addons.add(addon);
    const inner = {
      path: [...node.path, 'nodes'],
      start: id,
      outerNames: [...readable, id, ...LOOP_NAMES],
      approvals: level.approvals,
      depth: level.depth + 1,
    };
    const body = type?.hasBody && this.compileLevel(node.nodes, inner);
    const unnamed = type?.seesAll ? readable.filter((name) => name !== 'secrets' && name !== 'approvals') : [];
    if (type?.seesAll) this.references.push({ name: 'vars', path: node.path });
    const reads = [...new Set([...references.map(({ name }) => name), ...unnamed])];
    return (
      type && {
        id,
        type,
        description,
        inputs,
        followsStart,
        isGuarded,
        retry,
        timeoutMs,
        written: node.config,
        reads,
        renderSettings: render,
        body,
      }
    );
  }

  private claimId({ id, path }: NodeEntry, { depth }: Level): void {
    if (this.ids.has(id)) this.faults.add([...path, 'id'], `Another node has the id ${quoted(id)}.`, 'Rename one.');
    if (depth > 0 && LOOP_NAMES.includes(id)) {
      this.faults.add([...path, 'id'], `In a loop, ${quoted(id)} is the loop's own.`, 'Rename the node.');
    }
    this.ids.add(id);
  }

  private checkKey({ name, key, path }: PlacedReference, { approvals }: Level): void {
    if (name === 'approvals' && !approvals.includes(key ?? '')) {
      this.faults.add(
        path,
        'Must name an approval node of this list, or of one around it.',
        suggest(key ?? '', approvals),
      );
    }
    // A run is given only the secrets that its file names, and masks only those.
    if (name === 'secrets' && !environmentNameSchema.safeParse(key).success) {
      this.faults.add(path, 'A secret must be named in full.', 'Write {{ secrets.NAME }}, in letters, digits and `_`.');
    }
    if (name === 'execution' && key !== undefined && !EXECUTION_KEYS.includes(key)) {
      this.faults.add(path, `Unknown name ${quoted(`execution.${key}`)}.`, suggest(key, EXECUTION_KEYS));
    }
  }

  private refuse({ path }: Level, message: string): Graph {
    this.faults.add(path, message, 'Split the workflow.');
    return { nodes: [], ids: [] };
  }
}
