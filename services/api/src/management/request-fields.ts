import { type Fault, fieldPath, invalidInput, Refusal } from '@warren/contracts';
import type { FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { readObject, readText } from './body.ts';
import type { Fields, Route } from './route.ts';

type Values = Record<string, unknown>;

const MAX_FAULTS = 50;
const MAX_NAME_LENGTH = 100;

const wording: z.core.$ZodErrorMap = ({ input }) => (input === undefined ? 'Required.' : undefined);

function* faultsOf(fields: Fields, values: Values, kind: string): Generator<Fault> {
  const known = Object.keys(fields);
  const fix = known.length > 0 ? `Use one of: ${known.join(', ')}.` : 'This route takes none.';
  for (const name of Object.keys(values)) {
    if (!known.includes(name)) yield { field: name.slice(0, MAX_NAME_LENGTH), message: `Unknown ${kind}.`, fix };
  }
  for (const [name, schema] of Object.entries(fields)) {
    for (const { path, message } of schema.safeParse(values[name], { error: wording }).error?.issues ?? []) {
      yield { field: fieldPath([name, ...path]), message };
    }
  }
}

/** A filter without a value, as in `?status=`, is no filter. */
const withoutBlanks = (values: Values): Values =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== ''));

/** Text that cannot be an id is the id of nothing. */
function requirePossibleIds(fields: Fields, values: Values): void {
  for (const [name, schema] of Object.entries(fields)) {
    if (name.endsWith('Id') && !schema.safeParse(values[name]).success) {
      const thing = name.slice(0, -'Id'.length);
      throw new Refusal('NotFound', `There is no such ${thing}. The id of a ${thing} is a UUID.`);
    }
  }
}

/** The request of the route's RPC, but for its `actor`. Refuses with every fault, under the name that the client used. */
export async function requestFields(route: Route, request: FastifyRequest): Promise<Values> {
  const { inputs, file, fixed } = route;
  const path = { ...(request.params as Values) };
  requirePossibleIds(inputs.path, path);
  const query = withoutBlanks(request.query as Values);
  const body = file ? {} : await readObject(request.raw);
  const headers = Object.entries(route.headers ?? {}).map(([field, name = '']) => ({
    field,
    name,
    value: request.headers[name.toLowerCase()],
  }));

  const faults = [
    faultsOf(inputs.path, path, 'path parameter'),
    faultsOf(inputs.query, query, 'query parameter'),
    faultsOf(inputs.header, Object.fromEntries(headers.map(({ name, value }) => [name, value])), 'header'),
    faultsOf(inputs.body, body, 'field'),
  ].flatMap((found) => [...found.take(MAX_FAULTS)]);
  if (faults.length > 0) throw invalidInput(faults);

  return {
    ...body,
    ...query,
    ...path,
    ...Object.fromEntries(headers.map(({ field, value }) => [field, value])),
    ...(file && { [file]: await readText(request.raw) }),
    ...fixed,
  };
}
