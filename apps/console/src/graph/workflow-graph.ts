import { isJsonObject, type Json, type JsonObject, type NodeTypeInfo, stringifyJson } from '@warren/contracts';
import type { Path } from '../forms/changes.ts';
import { parseYaml, valueOf } from './read-yaml.ts';

export const TRIGGER = 'trigger';
export const ERROR_PORT = 'error';

export interface GraphNode {
  /** Its id in the file, unless that is missing or taken. The trigger's is `trigger`, a schedule's `schedules[0]`. */
  id: string;
  /** A `schedule` is the trigger if it has a timing of its own, or an entry of `schedules`. */
  kind: 'trigger' | 'schedule' | 'step';
  type: string;
  /** Where `entry` is in the file. */
  path: Path;
  entry: JsonObject;
  config: JsonObject;
  /** The loop that it is in. */
  parent?: string;
  /** What it runs after, each `node` or `node.port`, whether that is written or implied. */
  inputs: string[];
  /** Besides `error`. */
  ports: string[];
  hasBody: boolean;
}

export interface GraphLink {
  id: string;
  source: string;
  port?: string;
  target: string;
  /** An `item` link leads from a loop into its body. */
  kind: 'step' | 'item' | 'schedule';
}

export interface WorkflowGraph {
  /** Triggers first, and then in the order of the file. */
  nodes: GraphNode[];
  links: GraphLink[];
  promptsForTask: boolean;
}

export const mapOf = (value: Json | undefined): JsonObject => (isJsonObject(value) ? value : {});
export const listOf = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);
export const textOf = (value: Json | undefined): string => (typeof value === 'string' ? value : '');

/** A port may hold dots, as the case `invoice.paid` does. */
export function splitInput(input: string): { source: string; port?: string } {
  const [source = '', port] = input.split(/\.(.*)/s);
  return { source, port };
}

export const inputOf = ({ source, port }: { source: string; port?: string }): string =>
  port === undefined ? source : `${source}.${port}`;

function casesOf({ cases }: JsonObject): string[] {
  if (!Array.isArray(cases)) return Object.keys(mapOf(cases));
  return cases.map((value) => (typeof value === 'string' ? value : stringifyJson(value)));
}

function triggersOf(file: JsonObject): GraphNode[] {
  const common = { inputs: [], ports: [], hasBody: false };
  const schedules = listOf(file.schedules).map(mapOf);
  const entry = mapOf(file.trigger);
  const [type, config] = [textOf(entry.type).toLowerCase(), mapOf(entry.config)];
  const hasTiming = type === 'schedule' && (schedules.length === 0 || Object.keys(config).length > 0);
  return [
    { ...common, id: TRIGGER, kind: hasTiming ? 'schedule' : 'trigger', type, path: ['trigger'], entry, config },
    ...schedules.map((settings, at): GraphNode => {
      const place = { id: `schedules[${at}]`, path: ['schedules', at] };
      return { ...common, ...place, kind: 'schedule', type: 'schedule', entry: settings, config: settings };
    }),
  ];
}

/** As much of a file as can be drawn. Without `types`, a node has only the ports that something follows. */
export function graphOf(document: Json, types: readonly NodeTypeInfo[] = []): WorkflowGraph {
  const file = mapOf(document);
  const triggers = triggersOf(file);
  const nodes = new Map(triggers.map((node) => [node.id, node]));

  function addLevel(entries: Json[], at: Path, parent?: string): void {
    let above = parent ?? TRIGGER;
    for (const [index, entry] of entries.map(mapOf).entries()) {
      const [path, written] = [[...at, index], textOf(entry.id)];
      const id = written === '' || nodes.has(written) ? `${written}#${nodes.size}` : written;
      const [type, config] = [textOf(entry.type).toLowerCase(), mapOf(entry.config)];
      const info = types.find((each) => each.type === type);
      const after = [entry.after].flat().filter((input) => typeof input === 'string');
      const inputs = after.length > 0 ? [...new Set(after)] : [above];
      const ports = [...new Set([...(type === 'switch-case' ? casesOf(config) : []), ...(info?.ports ?? [])])];
      const hasBody = info?.hasBody ?? Array.isArray(entry.nodes);
      nodes.set(id, { id, kind: 'step', type, path, entry, config, parent, inputs, ports, hasBody });
      if (hasBody) addLevel(listOf(entry.nodes), [...path, 'nodes'], id);
      above = id;
    }
  }
  addLevel(listOf(file.nodes), ['nodes']);

  const links: GraphLink[] = [];
  const link = (parts: Omit<GraphLink, 'id'>) => links.push({ id: `${inputOf(parts)} → ${parts.target}`, ...parts });
  for (const { id: target, parent, inputs } of nodes.values()) {
    for (const { source, port } of inputs.map(splitInput)) {
      const from = nodes.get(source);
      if (source === (parent ?? TRIGGER)) {
        if (port !== undefined) continue;
        if (parent !== undefined) link({ source, target, kind: 'item' });
        else
          for (const { id, kind } of triggers) link({ source: id, target, kind: kind === 'schedule' ? kind : 'step' });
      } else if (from?.kind === 'step' && from.parent === parent && source !== target) {
        if (port !== undefined && port !== ERROR_PORT && !from.ports.includes(port)) from.ports.push(port);
        link({ source, port, target, kind: 'step' });
      }
    }
  }
  return { nodes: [...nodes.values()], links, promptsForTask: file.promptForTaskDescription === true };
}

/** The graph of a stored version's file. Throws if the text is not YAML. */
export const readGraph = (source: string, types?: readonly NodeTypeInfo[]): WorkflowGraph =>
  graphOf(valueOf(parseYaml(source)), types);

/** The nodes of its own list that have settled when a node starts. */
export function upstreamOf({ links }: WorkflowGraph, id: string): Set<string> {
  const into = Map.groupBy(links, ({ target }) => target);
  const found = new Set([id]);
  for (const each of found) for (const { source, kind } of into.get(each) ?? []) if (kind === 'step') found.add(source);
  found.delete(id);
  return found;
}
