import type { Json } from '@warren/contracts';
import type { Document, ToStringOptions } from 'yaml';
import { parseYaml, valueOf } from '../../graph/read-yaml.ts';
import { applyChange, type Change } from './apply-change.ts';
import { keepLayout } from './keep-layout.ts';
import { isSame } from './values.ts';

export type Reading = { value: Json; error?: undefined } | { value?: undefined; error: string };

/** An edit parses its result, which is then shown and edited again. One parse serves all three. */
let last: { source: string; document: Document } | undefined;

function documentOf(source: string): Document {
  if (last?.source !== source) last = { source, document: parseYaml(source) };
  return last.document;
}

export function readSource(source: string): Reading {
  try {
    return { value: valueOf(documentOf(source)) };
  } catch (error) {
    return { error: (error as Error).message };
  }
}

function styleOf(source: string): ToStringOptions {
  if (/^\s*\{\s*"/.test(source)) {
    const indent = /^ +(?=")/m.exec(source)?.[0].length ?? 2;
    return { indent, defaultStringType: 'QUOTE_DOUBLE', defaultKeyType: 'QUOTE_DOUBLE', doubleQuotedAsJSON: true };
  }
  return {
    indent: /^\w+:\n( +)\w/m.exec(source)?.[1]?.length ?? 2,
    indentSeq: !/^- /m.test(source),
    lineWidth: 0,
    singleQuote: source.includes('"{{') ? null : true,
    doubleQuotedAsJSON: true,
  };
}

/** The file with the changes, and otherwise as it was. Throws, and changes nothing, if it cannot be written so. */
export function editSource(written: string, changes: readonly Change[]): string {
  if (changes.length === 0) return written;
  const document = documentOf(written);
  last = undefined;
  const style = styleOf(written);
  const before = document.toString(style);
  for (const change of changes) applyChange(document, change);
  const after = document.toString(style);
  if (after === before) return written;

  const wanted = valueOf(document);
  const isFaithful = (text: string) => isSame(readSource(text).value, wanted);
  const result = [keepLayout({ written, before, after }), after].find(isFaithful);
  if (result === undefined) throw new Error('This change cannot be written into the file. Make it in the YAML view.');
  return result;
}
