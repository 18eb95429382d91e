import { isJsonObject, type Json } from '@warren/contracts';
import {
  type Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  Pair,
  Scalar,
  YAMLMap,
  YAMLSeq,
} from 'yaml';
import type { FormChange, Path } from '../../forms/changes.ts';
import { isMergeKey, keyOf, valueOf } from '../../graph/read-yaml.ts';
import { copyOf, inheritedBy, keepingAnchors } from './anchors.ts';
import { isSame, valueAt } from './values.ts';

export type Change = FormChange | { type: 'insert'; path: Path; value: Json };

type Collection = YAMLMap | YAMLSeq;
type Key = Path[number];

/** A key that is added goes above these, where a reader looks for it. */
const LAST_KEYS = ['config', 'nodes'];

const scalarOf = (value: unknown, type?: Scalar.Type) => Object.assign(new Scalar(value), { type });
const keyNodeOf = (key: Key) => scalarOf(String(key), key === '<<' ? 'QUOTE_SINGLE' : undefined);
const pairAt = (map: YAMLMap, key: Key) =>
  map.items.find((pair) => !isMergeKey(pair.key) && keyOf(pair.key) === String(key));

function nodeOf(value: Json): Node {
  if (Array.isArray(value)) {
    const flow = value.every((item) => typeof item !== 'object' && String(item).length < 30);
    return Object.assign(new YAMLSeq(), { items: value.map(nodeOf), flow });
  }
  if (!isJsonObject(value)) return scalarOf(value);
  const items = Object.entries(value).map(([key, item]) => new Pair(keyNodeOf(key), nodeOf(item)));
  return Object.assign(new YAMLMap(), { items });
}

/** Puts a node in another's place, with its comments and its anchor, and for text its quotes. */
function put(parent: Collection, key: Key, node: Node): void {
  const pair = isMap(parent) ? pairAt(parent, key) : undefined;
  const old = isSeq(parent) ? parent.items[Number(key)] : pair?.value;
  if (isNode(old)) {
    const { comment, commentBefore, spaceBefore, anchor } = old;
    Object.assign(node, { comment, commentBefore, spaceBefore, anchor });
    if (isScalar(old) && isScalar(node) && typeof node.value === 'string') {
      const hasGainedLines = node.value.includes('\n') && !old.type?.startsWith('BLOCK');
      if (typeof old.value === 'string' && !hasGainedLines) node.type = old.type;
    }
  }
  if (parent.items.length === 0) parent.flow = false;
  if (isSeq(parent)) parent.items[Math.min(Number(key), parent.items.length)] = node;
  else if (pair) pair.value = node;
  else {
    const isEntry = pairAt(parent, 'id') ?? pairAt(parent, 'trigger');
    const above = LAST_KEYS.slice(LAST_KEYS.indexOf(String(key)) + 1);
    const at = isEntry ? parent.items.findIndex((each) => above.includes(keyOf(each.key))) : -1;
    parent.items.splice(at < 0 ? parent.items.length : at, 0, new Pair(keyNodeOf(key), node));
  }
}

/** The collection under `key`, as one whose change shows nowhere that it was borrowed from. */
function ownChild(document: Document, parent: Collection, key: Key, nextKey: Key): Collection {
  const own = isSeq(parent) ? parent.items[Number(key)] : pairAt(parent, key)?.value;
  if (isCollection(own)) return own;
  const found = own ?? (isMap(parent) ? inheritedBy(document, parent).get(String(key))?.value : undefined);
  const source = isAlias(found) ? found.resolve(document) : found;
  let child: Collection = typeof nextKey === 'number' ? new YAMLSeq() : new YAMLMap();
  if (isAlias(found) && isMap(source)) {
    const alias = Object.assign(copyOf(found), { comment: undefined, commentBefore: undefined });
    child = Object.assign(new YAMLMap(), { items: [new Pair(scalarOf('<<', 'PLAIN'), alias)] });
  } else if (isCollection(source)) child = copyOf(source) as Collection;
  put(parent, key, child);
  return child;
}

function parentOf(document: Document, path: Path): [parent: Collection, key: Key] {
  if (!isCollection(document.contents)) document.contents = new YAMLMap();
  let [parent, key] = [document.contents, path[0] ?? ''];
  for (const next of path.slice(1)) [parent, key] = [ownChild(document, parent, key, next), next];
  return [parent, key];
}

/** A key that comes through `<<` can only be taken away by writing out the others. */
function disinherit(document: Document, map: YAMLMap, key: Key): void {
  const inherited = inheritedBy(document, map);
  if (!inherited.has(String(key))) return;
  const copies = [...inherited]
    .filter(([name]) => !pairAt(map, name))
    .map(([, pair]) => new Pair(copyOf(pair.key as Node), isNode(pair.value) ? copyOf(pair.value) : scalarOf(null)));
  map.items = [...copies, ...map.items.filter((pair) => !isMergeKey(pair.key))];
}

/** The smallest changes that turn one value into another, so that what is alike in both stays as it is written. */
function* differences(path: Path, old: Json | undefined, value: Json): Generator<Change> {
  if (isSame(old, value)) return;
  if (Array.isArray(old) && Array.isArray(value)) {
    for (const [at, item] of value.entries()) yield* differences([...path, at], old[at], item);
    for (let at = old.length - 1; at >= value.length; at--) yield { type: 'remove', path: [...path, at] };
  } else if (isJsonObject(old) && isJsonObject(value)) {
    for (const [key, item] of Object.entries(value)) yield* differences([...path, key], valueAt(old, [key]), item);
    for (const key of Object.keys(old)) if (!Object.hasOwn(value, key)) yield { type: 'remove', path: [...path, key] };
  } else yield { type: 'set', path, value };
}

function applyOne(document: Document, change: Change): void {
  const [parent, key] = parentOf(document, change.path);
  if (change.type === 'set') put(parent, key, nodeOf(change.value));
  else if (isSeq(parent)) {
    if (parent.items.length === 0) parent.flow = false;
    if (change.type === 'insert') parent.items.splice(Number(key), 0, nodeOf(change.value));
    if (change.type === 'remove') parent.items.splice(Number(key), 1);
  } else {
    disinherit(document, parent, key);
    const pair = pairAt(parent, key);
    if (change.type === 'remove') parent.items = parent.items.filter((each) => each !== pair);
    if (change.type === 'rename' && isScalar(pair?.key)) {
      const { commentBefore, spaceBefore } = pair.key;
      pair.key = Object.assign(keyNodeOf(change.key), { commentBefore, spaceBefore });
    }
  }
}

/** A change under an anchor shows wherever that is used, as in a text editor. One under an alias shows only there. */
export function applyChange(document: Document, change: Change): void {
  const old = valueAt(valueOf(document), change.path);
  if (old === undefined && (change.type === 'remove' || change.type === 'rename')) return;
  const steps = change.type === 'set' ? differences(change.path, old, change.value) : [change];
  for (const step of steps) keepingAnchors(document, () => applyOne(document, step));
}
