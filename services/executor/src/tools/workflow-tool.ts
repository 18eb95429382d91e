import { createHash } from 'node:crypto';
import {
  type ExpectedInput,
  fromText,
  invalidInput,
  isJsonObject,
  type Json,
  type JsonObject,
  restApiConfigSchema,
  type Role,
  type Tool,
} from '@warren/contracts';
import { compileUserSchema, type UserSchema } from '@warren/runtime/user-input';
import type { CompiledWorkflow } from '../workflow-file/workflow.ts';

const MOST_NAME_LENGTH = 64;
const TASK = { type: 'string', description: 'What the workflow is to do.' };

/** A workflow's name in the letters that every provider takes. A hash keeps apart the names that would lose too much. */
function toolNameFrom(name: string): string {
  const plain = name.normalize('NFD').replace(/\p{M}/gu, '');
  const slug = plain.replace(/[^\w-]+/g, '_').replace(/^(?=[\d-])/, '_');
  if (slug.length <= MOST_NAME_LENGTH && /^[ -~]+$/.test(plain)) return slug;
  return `${slug.slice(0, MOST_NAME_LENGTH - 9)}_${createHash('sha256').update(name).digest('hex').slice(0, 8)}`;
}

const restSettingsOf = ({ trigger }: CompiledWorkflow) =>
  trigger.type === 'rest-api' ? restApiConfigSchema.safeParse(trigger.config).data : undefined;

function schemaOfInputs(inputs: ExpectedInput[]): JsonObject {
  const propertyOf = ({ type, description, default: given }: ExpectedInput): JsonObject => ({
    type,
    ...(type === 'array' && { items: {} }),
    ...(description !== undefined && { description }),
    ...(given !== undefined && { default: fromText(given, type) }),
  });
  const required = inputs.filter((input) => input.required && input.default === undefined).map(({ name }) => name);
  return {
    properties: Object.fromEntries(inputs.map((input) => [input.name, propertyOf(input)])),
    ...(required.length > 0 && { required }),
  };
}

const propertiesOf = ({ properties }: JsonObject): JsonObject => (isJsonObject(properties) ? properties : {});

function inputSchemaOf(workflow: CompiledWorkflow): JsonObject {
  const rest = restSettingsOf(workflow);
  const written = workflow.tool?.inputSchema ?? rest?.requestSchema;
  const schema: JsonObject = {
    ...(isJsonObject(written) ? written : schemaOfInputs(rest?.expectedInputs ?? [])),
    type: 'object',
  };
  if (!workflow.promptsForTask) return schema;
  const required = new Set([...(Array.isArray(schema.required) ? schema.required : []), 'taskDescription']);
  return { ...schema, properties: { taskDescription: TASK, ...propertiesOf(schema) }, required: [...required] };
}

/** How a model sees a workflow, marked as a tool or not. */
export function toolOf(workflow: CompiledWorkflow): Tool {
  const { name, description, tool } = workflow;
  return {
    name: tool?.name ?? toolNameFrom(name),
    description: tool?.description ?? description ?? `Runs the workflow "${name}".`,
    inputSchema: inputSchemaOf(workflow),
  };
}

/** Whether a key of this role may see and call the tool. */
export function isOpenTo(workflow: CompiledWorkflow, role: Role): boolean {
  const allowed = workflow.tool?.allowedRoles ?? restSettingsOf(workflow)?.allowedRoles ?? [];
  return allowed.length === 0 || allowed.includes(role);
}

const checkers = new WeakMap<CompiledWorkflow, UserSchema>();

/** The run's input for a call: its arguments, checked, with the schema's defaults for those that are left out. */
export function toolInput(workflow: CompiledWorkflow, given: Json): Json {
  if (!isJsonObject(given)) throw invalidInput([{ field: '', message: 'The arguments must be an object.' }]);
  const schema = inputSchemaOf(workflow);
  const defaults = Object.entries(propertiesOf(schema)).flatMap(([name, property]): [string, Json][] =>
    isJsonObject(property) && property.default !== undefined && property.default !== null
      ? [[name, property.default]]
      : [],
  );
  const input = { ...Object.fromEntries(defaults), ...given };
  let check = checkers.get(workflow);
  if (!check) checkers.set(workflow, (check = compileUserSchema(schema)));
  const faults = check(input);
  if (faults.length > 0) throw invalidInput(faults);
  return input;
}
