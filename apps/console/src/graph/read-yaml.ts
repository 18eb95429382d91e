import { integerFrom, isJsonObject, type Json, limits } from '@warren/contracts';
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  type Scalar,
  type ScalarTag,
  type Tags,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';

type Write = NonNullable<ScalarTag['stringify']>;

/** Pads `{ a: b }` but not `[a, b]`, where the library has one option for both. */
const writeCollection: Write = (node, context, ...rest) => {
  const collection = node as unknown as YAMLMap | YAMLSeq;
  return collection.toString({ ...context, flowCollectionPadding: isMap(collection) ? ' ' : '' }, ...rest);
};

/** Numbers are written as they were read, so that `1e3`, `0x1F` and `0.10000000000000000001` stay so. */
const asWritten = (tags: Tags): Tags =>
  tags.map((tag) => {
    if (typeof tag === 'string') return tag;
    // The library calls any tag's `stringify`, though its types allow one only for scalars.
    if (tag.collection) return { ...tag, stringify: writeCollection } as unknown as typeof tag;
    if (!/:(?:int|float)$/.test(tag.tag)) return tag;
    const stringify: Write = (node, ...rest) => node.source ?? tag.stringify?.(node, ...rest) ?? '';
    return { ...tag, stringify };
  });

/** The executor's dialect. */
export const parseYaml = (text: string): Document =>
  parseDocument(text.replace(/\n---\s*$/, '\n'), {
    intAsBigInt: true,
    uniqueKeys: false,
    schema: 'core',
    resolveKnownTags: false,
    customTags: asWritten,
  });

/** A key as it is written, so that `1.10` and `007` stay what they look like. */
export const keyOf = (key: unknown): string =>
  isScalar(key) ? (typeof key.value === 'string' ? key.value : (key.source ?? '')) : String(key);

export const isMergeKey = (key: unknown): boolean => isScalar(key) && key.value === '<<' && key.type === 'PLAIN';

function scalarOf({ value }: Scalar): Json {
  return typeof value === 'bigint' ? integerFrom(value.toString()) : (value as Json);
}

/** Throws if the document is not one that can be drawn and edited. */
export function valueOf(document: Document): Json {
  const [error] = document.errors;
  if (error) throw new SyntaxError(error.message.replace(/:?\n.*/s, '.'));
  const anchors = new Map<string, { value: Json; size: number }>();
  let size = 0;

  function read(node: unknown): Json {
    const before = size++;
    if (size > limits.workflowFileBytes) throw new SyntaxError('Aliases expand the file past its limit.');
    if (isAlias(node)) {
      const anchor = anchors.get(node.source);
      if (!anchor) throw new SyntaxError(`The alias *${node.source} names no anchor above it.`);
      size += anchor.size;
      return anchor.value;
    }
    let value: Json = null;
    if (isScalar(node)) value = scalarOf(node);
    else if (isSeq(node)) value = node.items.map(read);
    else if (isMap(node)) {
      const [inherited, own]: [[string, Json][], [string, Json][]] = [[], []];
      for (const pair of node.items) {
        if (!isScalar(pair.key)) throw new SyntaxError('YAML reads an unquoted {{ }} as a map. Put it in quotes.');
        const item = read(pair.value);
        if (!isMergeKey(pair.key)) own.push([keyOf(pair.key), item]);
        else for (const map of [item].flat().filter(isJsonObject).reverse()) inherited.push(...Object.entries(map));
      }
      value = Object.fromEntries([...inherited, ...own]);
    }
    if (isNode(node) && node.anchor) anchors.set(node.anchor, { value, size: size - before });
    return value;
  }
  return read(document.contents);
}
