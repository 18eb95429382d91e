import { isJsonObject, type Json, type JsonObject, jsonObjectSchema, oneOrMany, retrySchema } from '@warren/contracts';
import { z } from 'zod';
import { nodeTypes } from '../nodes/catalogue.ts';
import type { NodeType } from '../nodes/node-type.ts';
import type { Path } from '../templates/settings-template.ts';
import { isTriggerType, ONE_TRIGGER } from './check-trigger.ts';
import { type Faults, quoted, suggest } from './faults.ts';
import type { RetryPolicy } from './workflow.ts';

export const DEFAULT_TIMEOUT_SECONDS = 30;
export const LONGEST_TIMEOUT_SECONDS = 3600;

export const runNames = ['trigger', 'execution', 'secrets', 'vars', 'approvals'];
const liquidWords = ['true', 'false', 'nil', 'null', 'empty', 'blank', 'and', 'or', 'not', 'contains'];
export const reservedIds = new Set([...runNames, ...liquidWords, '__proto__']);

const timeoutSchema = (longest: number) => z.number().positive().max(longest).optional();

export const entrySchema = z.strictObject({
  id: z
    .string()
    .regex(/^[A-Za-z_][\w-]{0,63}$/, 'Must be up to 64 letters, digits, `_` and `-`, and start with a letter.')
    .refine((id) => !reservedIds.has(id), 'This name has a meaning in templates. Choose another.')
    .describe(
      'Unique in the file: up to 64 letters, digits, `_` and `-`. Later nodes read its output under this name.',
    ),
  type: z.string().describe('What the node does.'),
  description: z.string().optional().describe('For readers.'),
  after: oneOrMany(z.string())
    .refine((inputs) => inputs.length > 0, 'Must name at least one input.')
    .optional()
    .describe('Its inputs, each `node` or `node.port`. Without it, the node above, or the trigger.'),
  retry: retrySchema.optional().describe('Without it, the node has one attempt.'),
  timeoutSeconds: timeoutSchema(LONGEST_TIMEOUT_SECONDS).describe('For each attempt.'),
  config: jsonObjectSchema.nullish().describe('The settings of its type.'),
  nodes: z
    .array(z.unknown())
    .min(1, 'Must hold at least one node.')
    .optional()
    .describe('For a loop: what to run for each item.'),
});

/** As much of a node as could be read, so that one fault hides no other. */
export interface NodeEntry {
  path: Path;
  id: string;
  type?: NodeType;
  description?: string;
  after?: string[];
  retry: RetryPolicy;
  timeoutMs: number;
  config: JsonObject;
  nodes: Json[];
}

function typeOf(written: Json | undefined, path: Path, faults: Faults): NodeType | undefined {
  if (typeof written !== 'string') return undefined;
  const name = written.toLowerCase();
  const type = nodeTypes.get(name);
  if (type) return type;
  if (isTriggerType(name)) {
    const fix = `Move it to a workflow of its own, or pick a node type. ${suggest(name, [...nodeTypes.keys()])}`;
    faults.add(path, `${quoted(name)} is a trigger. ${ONE_TRIGGER}`, fix);
  } else faults.add(path, `Unknown node type ${quoted(written)}.`, suggest(name, [...nodeTypes.keys()]));
  return undefined;
}

function checkFitsType(written: JsonObject, type: NodeType, path: Path, faults: Faults): void {
  const refuse = (key: string, message: string, fix: string) => faults.add([...path, key], message, fix);
  if (type.hasBody && !written.nodes) refuse('nodes', 'Is required.', 'List the nodes to run for each item.');
  if (!type.hasBody && written.nodes) refuse('nodes', `A ${type.type} node holds no nodes.`, 'Unindent them.');
  if (type.hasBody && written.retry) refuse('retry', 'A loop is not retried as a whole.', 'Put it on a node inside.');
  if (type.isOpenEnded && written.timeoutSeconds) {
    refuse('timeoutSeconds', `A ${type.type} node has no timeout.`, "Use the workflow's `timeoutSeconds`.");
  }
}

function entrySchemaOf(written: Json): typeof entrySchema {
  const name = isJsonObject(written) && typeof written.type === 'string' ? written.type.toLowerCase() : '';
  const longest = nodeTypes.get(name)?.longestTimeoutSeconds;
  return longest ? entrySchema.extend({ timeoutSeconds: timeoutSchema(longest) }) : entrySchema;
}

export function readNodeEntry(written: Json, path: Path, faults: Faults): NodeEntry | undefined {
  const entry = faults.parse(entrySchemaOf(written), written, path);
  if (!isJsonObject(written)) return undefined;
  const type = typeOf(written.type, [...path, 'type'], faults);
  if (type) checkFitsType(written, type, path, faults);
  return {
    path,
    id: typeof written.id === 'string' ? written.id : path.join('.'),
    type,
    description: entry?.description,
    after: entrySchema.shape.after.safeParse(written.after).data,
    retry: entry?.retry ?? retrySchema.parse({ attempts: 1 }),
    timeoutMs: (entry?.timeoutSeconds ?? type?.defaultTimeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS) * 1000,
    config: isJsonObject(written.config) ? written.config : {},
    nodes: type?.hasBody && Array.isArray(written.nodes) ? written.nodes : [],
  };
}
