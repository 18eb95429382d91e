import { type JsonObject, limits } from '@warren/contracts';
import { fileSchema } from '../workflow-file/compile-workflow.ts';
import { reservedIds } from '../workflow-file/node-entry.ts';
import { namedSettingsSchema } from '../workflow-file/read-schedules.ts';
import { toolSchema } from '../workflow-file/read-tool.ts';
import { describeSettings, type NodeSettings } from './settings.ts';
import { templateSchema, widen } from './widen.ts';
import { type Schema, writtenSchema } from './written-schema.ts';

const NODE = { $ref: '#/definitions/node' };

/** Adds to some of a map's properties what the checks of a file know, and its zod schema leaves open. */
function completed(map: Schema, additions: Record<string, Schema>): Schema {
  const properties = { ...map.properties };
  for (const [name, more] of Object.entries(additions)) properties[name] = { ...properties[name], ...more };
  return { ...map, properties };
}

const choiceOfType = (types: { type: string; summary: string }[]): Schema => ({
  anyOf: types.map(({ type, summary }) => ({ const: type, description: summary })),
});

/** The rules for a trigger or a node of one type. Its `config` may be empty or absent if it requires nothing. */
function whenTypeIs(type: string, config: Schema, properties: object = {}, required: string[] = []): Schema {
  const needsConfig = Boolean(config.required?.length) || 'allOf' in config;
  return {
    if: { properties: { type: { const: type } }, required: ['type'] },
    then: {
      properties: { config: needsConfig ? config : { ...config, type: ['object', 'null'] }, ...properties },
      required: needsConfig ? ['config', ...required] : required,
    },
  };
}

function rulesOfNode({ type, config, literals, hasBody, timeout }: NodeSettings): Schema {
  return whenTypeIs(
    type,
    widen(config, { takesTemplateAt: (name) => !literals.includes(name) }),
    { timeoutSeconds: timeout ?? false, ...(hasBody ? { retry: false } : { nodes: false }) },
    hasBody ? ['nodes'] : [],
  );
}

function nodeSchema(everyNode: Schema, types: NodeSettings[]): Schema {
  const node = completed(widen(everyNode), {
    id: { not: { enum: [...reservedIds] } },
    type: choiceOfType(types),
    nodes: { items: NODE },
  });
  // Each type has a limit of its own.
  delete node.properties?.timeoutSeconds?.maximum;
  return { ...node, allOf: types.map(rulesOfNode) };
}

/** The JSON Schema of a workflow file, for editors. Draft 7 is the one that they all read. */
export function workflowFileSchema(): JsonObject {
  const { triggers, nodes, everyNode } = describeSettings();
  const file = completed(widen(writtenSchema(fileSchema)), {
    name: { maxLength: limits.workflowNameLength },
    tool: { anyOf: [{ type: 'boolean' }, widen(writtenSchema(toolSchema))] },
    trigger: {
      type: 'object',
      properties: {
        type: { description: 'What starts a run.', ...choiceOfType(triggers) },
        config: { description: 'The settings of that type.' },
      },
      required: ['type'],
      additionalProperties: false,
      allOf: triggers.map(({ type, config }) => whenTypeIs(type, widen(config))),
    },
    schedules: { items: widen(writtenSchema(namedSettingsSchema)), maxItems: limits.schedules },
    nodes: { items: NODE },
  });
  const schema: Schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Warren workflow',
    ...file,
    required: ['name', 'trigger', 'nodes'],
    definitions: { template: templateSchema, node: nodeSchema(everyNode, nodes) },
  };
  return schema as JsonObject;
}
