import { isJsonObject, isTemplate, type Json } from '@warren/contracts';
import type { NodeType } from '../nodes/node-type.ts';
import { escapingMarkupValues } from '../templates/markup-template.ts';
import { compileSettings, type Path } from '../templates/settings-template.ts';
import { slipIn } from '../templates/slips.ts';
import { compileTemplate, type Reference } from '../templates/template.ts';
import { guardingUrlValues } from '../templates/url-template.ts';
import type { Faults } from './faults.ts';
import type { NodeEntry } from './node-entry.ts';
import type { GraphNode } from './workflow.ts';

const OPERATORS = 'Use ==, !=, <, >, and, or and not. For arithmetic, use a filter, as in a | plus: 1.';

export interface PlacedReference extends Reference {
  path: Path;
}

function comesFromTemplate(settings: Json | undefined, [key, ...rest]: Path): boolean {
  if (key === undefined || isTemplate(settings)) return isTemplate(settings);
  if (Array.isArray(settings)) return comesFromTemplate(settings[Number(key)], rest);
  return isJsonObject(settings) && comesFromTemplate(settings[key], rest);
}

/** Checks the settings that are known before a run, and compiles the templates of the others. */
export function compileNodeSettings(
  { config, path: nodePath }: NodeEntry,
  type: NodeType | undefined,
  faults: Faults,
): { render: GraphNode['renderSettings']; references: PlacedReference[] } {
  const at = [...nodePath, 'config'];
  if (type) faults.parse(type.config, config, at, (path) => comesFromTemplate(config, path));
  for (const { path, message, fix } of type?.check?.(config) ?? []) faults.addSlip([...at, ...path], message, fix);

  const references: PlacedReference[] = [];
  const render = compileSettings(config, (text, path) => {
    if (type?.literals?.includes(path.join('.'))) return undefined;
    try {
      const template = compileTemplate(text);
      const slip = slipIn(text);
      if (slip) faults.addSlip([...at, ...path], slip.message, slip.fix);
      for (const reference of template.references) references.push({ ...reference, path: [...at, ...path] });
      if (type?.markup?.includes(path.join('.'))) return compileTemplate(escapingMarkupValues(text));
      return type?.urls?.includes(path.join('.')) ? compileTemplate(guardingUrlValues(text)) : template;
    } catch (error) {
      const { message } = error as SyntaxError;
      faults.add([...at, ...path], message, message.includes('before filter') ? OPERATORS : undefined);
      return undefined;
    }
  });
  return { render, references };
}
