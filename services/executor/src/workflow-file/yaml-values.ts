import { integerFrom, isJsonObject, type Json, type JsonObject, limits } from '@warren/contracts';
import { isAlias, isMap, isScalar, isSeq, type Node, type Scalar, type YAMLMap } from 'yaml';
import type { Path } from '../templates/settings-template.ts';
import { quoted } from './faults.ts';

type Report = (node: Node, path: Path, message: string, fix?: string) => void;

/** A key as it is written, so that `1.10` and `007` stay what they look like. */
export const keyOf = (key: Scalar): string => (typeof key.value === 'string' ? key.value : (key.source ?? ''));

/** Turns a YAML tree into JSON. The library's own conversion takes quadratic time, and knows no `Json`. */
export class YamlValues {
  private readonly anchors = new Map<string, { value: Json; size: number }>();
  private aliases = 0;
  private isPastLimit = false;
  /** About the length that the file would have with its aliases written out. */
  private size = 0;

  constructor(private readonly report: Report) {}

  read(given: unknown, path: Path = []): Json {
    if (!given) return null;
    const node = given as Node;
    const before = this.size++;
    if (path.length > limits.jsonDepth) {
      return this.refuse(node, [], `The file nests deeper than the limit of ${limits.jsonDepth} levels.`);
    }
    if (isAlias(node)) return this.readAlias(node, node.source, path);
    let value: Json;
    if (isMap(node)) value = this.readMap(node, path);
    else if (isSeq(node)) value = node.items.map((item, at) => this.read(item, [...path, at]));
    else value = this.readScalar(node, path);
    if (node.anchor) this.anchors.set(node.anchor, { value, size: this.size - before });
    return value;
  }

  private readAlias(node: Node, name: string, path: Path): Json {
    if (this.isPastLimit) return null;
    const anchor = this.anchors.get(name);
    if (!anchor) return this.refuse(node, path, 'The alias names no anchor above it.', 'If it is text, quote it.');
    this.size += anchor.size;
    this.isPastLimit = ++this.aliases > limits.yamlAliases || this.size > limits.workflowFileBytes;
    if (this.aliases > limits.yamlAliases) {
      return this.refuse(node, path, `The file has more aliases than the limit of ${limits.yamlAliases}.`);
    }
    if (!this.isPastLimit) return anchor.value;
    return this.refuse(node, path, `Aliases expand the file past the limit of ${limits.workflowFileBytes} bytes.`);
  }

  private readMap(node: YAMLMap, path: Path): JsonObject {
    const fields = new Map<string, Json>();
    const inherited: [string, Json][] = [];
    for (const { key, value } of node.items) {
      if (!isScalar(key)) {
        this.report(node, path, 'YAML reads an unquoted {{ }} as a map.', 'Put the value in quotes: "{{ … }}".');
        continue;
      }
      const name = keyOf(key);
      const item = this.read(value, [...path, name]);
      this.size += name.length;
      if (name === '<<' && key.type === 'PLAIN') {
        const maps = Array.isArray(item) ? item : [item];
        if (!maps.every(isJsonObject)) this.report(key, path, 'Only maps can be merged with <<.');
        else for (const map of maps.toReversed()) for (const field of Object.entries(map)) inherited.push(field);
      } else if (!fields.has(name)) fields.set(name, item);
      else if (path.length === 0 && name === 'trigger') {
        this.report(key, [name], 'A workflow has exactly one trigger.', 'Move the second to a workflow of its own.');
      } else this.report(key, [...path, name], `${quoted(name)} is given twice.`, 'Remove one.');
    }
    return Object.fromEntries([...inherited, ...fields]);
  }

  private readScalar(node: Scalar, path: Path): Json {
    const { value } = node;
    this.size += node.source?.length ?? 0;
    if (typeof value === 'bigint' && value.toString().length <= limits.jsonIntegerDigits) {
      return integerFrom(value.toString());
    }
    if (typeof value === 'number' && Number.isFinite(value)) return value;
    if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
    return this.refuse(node, path, 'JSON has no such value.', 'If it is text, put it in quotes.');
  }

  private refuse(...fault: Parameters<Report>): null {
    this.report(...fault);
    return null;
  }
}
