import { z } from 'zod';
import type { Fields, Route } from '../management/route.ts';

/** The input side, for replies too: it leaves objects open, so that a later release may add a field. */
export function toSchema(schema: z.ZodType): object {
  const { $schema, ...json } = z.toJSONSchema(schema, { io: 'input' });
  return json;
}

export const jsonContent = (schema: z.ZodType) => ({ 'application/json': { schema: toSchema(schema) } });

export const problemResponse = { $ref: '#/components/responses/Problem' };

const isRequired = (schema: z.ZodType) => !schema.safeParse(undefined).success;

export const parametersIn = (place: 'path' | 'query' | 'header', fields: Fields) =>
  Object.entries(fields).map(([name, schema]) => ({
    name,
    in: place,
    required: isRequired(schema),
    description: schema.description,
    schema: toSchema(schema),
  }));

function requestBodyOf({ file, inputs: { body } }: Route): object | undefined {
  if (file) {
    const content = { 'application/yaml': { schema: { type: 'string' } }, ...jsonContent(z.looseObject({})) };
    return { required: true, description: 'The file, in UTF-8 or UTF-16. Its content type is ignored.', content };
  }
  if (Object.keys(body).length === 0) return undefined;
  return { required: Object.values(body).some(isRequired), content: jsonContent(z.strictObject(body)) };
}

function responsesOf(route: Route): object {
  if (route.status === 204) return { 204: { description: 'Done.' } };
  const content = jsonContent(route.view?.schema ?? route.contract.reply);
  const statuses = 'isCreated' in route ? [route.status, 201] : [route.status];
  const descriptions: Record<number, string> = { 201: 'Created.', 202: 'Accepted.' };
  return Object.fromEntries(
    statuses.map((status) => [status, { description: descriptions[status] ?? 'Done.', content }]),
  );
}

export function describeRoute(route: Route, tag: string): object {
  return {
    operationId: route.id,
    summary: route.summary,
    tags: [tag],
    parameters: (['path', 'query', 'header'] as const).flatMap((place) => parametersIn(place, route.inputs[place])),
    requestBody: requestBodyOf(route),
    responses: { ...responsesOf(route), default: problemResponse },
  };
}
