import { type Alias, type Document, isAlias, isMap, isSeq, type Node, type Pair, visit, type YAMLMap } from 'yaml';
import { isMergeKey, keyOf } from '../../graph/read-yaml.ts';

/** For another place, where it must not define its anchors again. */
export function copyOf(node: Node): Node {
  const copy = node.clone() as Node;
  visit(copy, {
    Value(_, each) {
      delete each.anchor;
    },
  });
  return copy;
}

/** What a map has through `<<`, whether or not it has the key itself too. */
export function inheritedBy(document: Document, map: YAMLMap): Map<string, Pair> {
  const resolved = (node: unknown) => (isAlias(node) ? node.resolve(document) : node);
  const sources = map.items
    .filter(({ key }) => isMergeKey(key))
    .map(({ value }) => resolved(value))
    .flatMap((value) => (isSeq(value) ? value.items.map(resolved).reverse() : [value]))
    .filter((source) => isMap(source));
  return new Map(
    sources.flatMap((source) => [
      ...inheritedBy(document, source),
      ...source.items.filter(({ key }) => !isMergeKey(key)).map((pair) => [keyOf(pair.key), pair] as const),
    ]),
  );
}

/** If `edit` takes away an anchor that is in use, its value moves to the first alias that is left. */
export function keepingAnchors(document: Document, edit: () => void): void {
  const [latest, targets] = [new Map<string, Node>(), new Map<Alias, Node | undefined>()];
  const anchoredBefore = new Set<Node>();
  visit(document, {
    Alias: (_, alias) => void targets.set(alias, latest.get(alias.source)),
    Value(_, node) {
      if (!node.anchor) return;
      latest.set(node.anchor, node);
      anchoredBefore.add(node);
    },
  });
  edit();
  if (targets.size === 0) return;

  const placed = new Set<Node>();
  const defined = new Map<string, Node>();
  visit(document, {
    Value(_, node) {
      if (!node.anchor) return undefined;
      // A part of a value that moved may have moved before it.
      if (placed.has(node)) return document.createAlias(node);
      placed.add(node);
      defined.set(node.anchor, node);
      return undefined;
    },
    Alias(_, alias) {
      const [now, before] = [defined.get(alias.source), targets.get(alias)];
      if (!now) return before ?? latest.get(alias.source);
      // A name may be defined twice, and the alias must not fall back on the other value.
      if (!before || before === now || !anchoredBefore.has(now)) return undefined;
      return placed.has(before) ? copyOf(before) : before;
    },
  });
}
