// Each function takes a part of a query and gives it back so that whatever came from a template is only a value.
import { isJsonObject, type Json, type JsonObject } from '@warren/contracts';
import { isTyped } from './extended-json.ts';
import type { Part } from './part.ts';

const VOUCH = 'If that is meant, add `| raw` to it.';
const RUNS_CODE = new Set(['$where', '$function', '$accumulator']);
const COMPARISONS = new Set(['$eq', '$ne', '$gt', '$gte', '$lt', '$lte']);
const TAKES_EXPRESSIONS = new Set(['$addFields', '$set', '$group', '$replaceRoot', '$replaceWith', '$redact']);

const isMap = (value: Json): value is JsonObject => isJsonObject(value) && !isTyped(value);
const isOperator = (key: string) => key.startsWith('$');
const isReference = (value: Json) => typeof value === 'string' && value.startsWith('$');
const hasOperators = (value: Json) => isMap(value) && Object.keys(value).some(isOperator);

function withoutData(part: Part): Json {
  if (part.isData) throw part.fault(`A value cannot be part of code that the server runs. ${VOUCH}`);
  return part.mapChildren(withoutData);
}

/** For a place where a value cannot be quoted, so that one with a meaning there has to be refused. */
export function plain(part: Part, key = ''): Json {
  if (RUNS_CODE.has(key)) return withoutData(part);
  if (isJsonObject(part.value) && isTyped(part.value)) return part.value;
  if (part.isData && (hasOperators(part.value) || isReference(part.value))) {
    throw part.fault(`A value would be read as an operator or a field, since it starts with "$". ${VOUCH}`);
  }
  return part.mapChildren(plain);
}

/** In `$project`, a number or a boolean says whether to keep a field. */
function expression(part: Part, isProjection: boolean, key = ''): Json {
  const { value } = part;
  if (RUNS_CODE.has(key)) return withoutData(part);
  if (key === '$literal' || (isJsonObject(value) && isTyped(value))) return value;
  if (!part.isData)
    return part.mapChildren((child, name = '') => expression(child, isProjection && !isOperator(name), name));
  const isInert = typeof value === 'string' ? !isReference(value) : typeof value !== 'object' && !isProjection;
  return isInert ? value : { $literal: value };
}

/** The text of a pattern's one `{{ }}` matches only itself. */
function pattern(part: Part): Json {
  const { template, value } = part;
  if (template === undefined) return value;
  const [before = '', after, ...more] = template.split(/\{\{.*?\}\}/s);
  const text = typeof value === 'object' ? '' : String(value);
  if (
    after === undefined ||
    more.length > 0 ||
    template.includes('{%') ||
    !text.startsWith(before) ||
    !text.endsWith(after)
  ) {
    throw part.fault('A pattern can hold one `{{ }}` and no tags.');
  }
  const middle = text.slice(before.length, text.length - after.length);
  if (middle === '') throw part.fault('A value in a pattern must be text, and not empty.');
  return before + middle.replace(/[\\^$.*+?()[\]{}|-]/g, '\\$&') + after;
}

function operand(part: Part, operator: string): Json {
  if (COMPARISONS.has(operator)) return part.value;
  if (operator === '$regex') return pattern(part);
  if (operator === '$not' && !part.isData) return condition(part);
  if (operator === '$elemMatch') return filter(part);
  if (operator === '$in' || operator === '$nin' || operator === '$all') {
    return part.mapItems((item) => (typeof item.value === 'string' ? item.value : plain(item)));
  }
  return plain(part, operator);
}

/** What one field must be. */
function condition(part: Part): Json {
  const { value } = part;
  if (!part.isData) return hasOperators(value) ? part.mapFields(operand) : value;
  // A bare null would also match every document that lacks the field.
  if (value === null) return { $eq: null, $exists: true };
  return isMap(value) ? { $eq: value } : value;
}

export function filter(part: Part): JsonObject {
  if (part.isData && hasOperators(part.value))
    throw part.fault(`A filter from a template cannot hold operators. ${VOUCH}`);
  const fields = part.mapFields((field, key) => {
    if (key === '$and' || key === '$or' || key === '$nor') return field.mapItems(filter);
    if (key === '$expr') return field.isData ? withoutData(field) : expression(field, false);
    return isOperator(key) ? operand(field, key) : condition(field);
  });
  if (part.isData && Object.keys(fields).length === 0)
    throw part.fault('The template gave an empty filter, which would match every document.');
  return fields;
}

function stageSettings(part: Part, stage: string): Json {
  if (stage === '$match') return filter(part);
  if (part.isData && stage !== '$replaceWith') return plain(part);
  if (stage === '$project' || TAKES_EXPRESSIONS.has(stage)) return expression(part, stage === '$project');
  if (stage === '$facet') return part.mapFields(pipeline);
  if (stage !== '$lookup' && stage !== '$unionWith') return plain(part);
  return part.mapChildren((field, key) =>
    key === 'pipeline' ? pipeline(field) : key === 'let' ? expression(field, false) : plain(field),
  );
}

export function pipeline(part: Part): JsonObject[] {
  return part.mapItems((stage) => {
    if (stage.isData) throw stage.fault(`A stage cannot come from a template. ${VOUCH}`);
    return stage.mapFields(stageSettings);
  }) as JsonObject[];
}

function changes(part: Part, operator: string): JsonObject {
  return part.mapFields((field, key) => {
    if (part.isData && /^\$|\./.test(key))
      throw part.fault(`A field from a template cannot start with "$" or hold a dot. ${VOUCH}`);
    if (operator === '$pull')
      return hasOperators(field.value) || field.isData || !isMap(field.value) ? condition(field) : filter(field);
    const isAdded = operator === '$push' || operator === '$addToSet';
    return isAdded && field.isData ? { $each: [field.value] } : field.value;
  });
}

/** A map of plain fields is short for `$set`. */
export function update(part: Part): JsonObject | JsonObject[] {
  if (Array.isArray(part.value)) return pipeline(part);
  return hasOperators(part.value) && !part.isData ? part.mapFields(changes) : { $set: changes(part, '$set') };
}
