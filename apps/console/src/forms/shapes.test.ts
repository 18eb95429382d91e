import { settingsJsonSchema, triggerConfigSchemas } from '@warren/contracts';
import fc from 'fast-check';
import { faultsAt, faultsFrom } from './faults.ts';
import { labelOf, placeholderOf } from './labels.ts';
import { chooseShape, fits, shapesOf } from './shapes.ts';
import { convert, readNumber } from './values.ts';

const schemas = Object.values(triggerConfigSchemas).map(settingsJsonSchema);
const webhook = settingsJsonSchema(triggerConfigSchemas.webhook).properties;
const { authentication } = settingsJsonSchema(triggerConfigSchemas['rest-api']).properties;
const shown = (schema, value, picked?) => chooseShape(schema, value, { takesTemplates: true, picked }).shape.label;

it.each([
  [webhook.maxBodySize, undefined, 'Number'],
  [webhook.maxBodySize, '{{ vars.SIZE }}', 'Template'],
  [webhook.httpMethod, 'post', 'Choices'],
  [webhook.allowedEvents, 'push', 'Text'],
  [webhook.rateLimit, false, 'Off'],
  [webhook.rateLimit, { perDay: 1 }, 'Settings'],
  [authentication, { type: 'jwt' }, 'jwt'],
  [authentication, { type: 'unknown' }, 'Map'],
  [{}, 2n ** 64n, 'Number'],
  [{}, [Array(300).fill(0)], 'JSON'],
])('shows case %# in its shape', (schema, value, label) => expect(shown(schema, value)).toBe(label));

it('keeps an input through half-typed text, but not through a value of another kind', () => {
  expect([shown({}, '-', 'Number'), shown(webhook.httpMethod, '{', 'Template'), shown({}, [], 'Number')]).toEqual([
    'Number',
    'Template',
    'List',
  ]);
});

it('shows any value of any setting in a shape that holds it, and converts it to each other', () => {
  const settings = schemas.flatMap(({ properties }) => Object.values(properties));
  const property = fc.property(fc.constantFrom({}, ...settings), fc.jsonValue({ maxDepth: 2 }), (schema, value) => {
    expect(fits(chooseShape(schema, value, { takesTemplates: true }).shape, value)).toBe(true);
    expect(shapesOf(schema).filter((shape) => !fits(shape, convert(value, shape)))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it('carries over what the next shape can hold', () => {
  const as = (schema, label, value) =>
    convert(
      value,
      shapesOf(schema).find((shape) => shape.label === label),
    );
  expect(as(authentication, 'oauth2', { type: 'jwt', secret: 's', issuer: 'i' })).toEqual({
    type: 'oauth2',
    issuer: 'i',
  });
  expect(as({}, 'Map', as({}, 'Text', { id: 2n ** 64n }))).toEqual({ id: 2n ** 64n });
  expect(as({}, 'List', 'push')).toEqual(['push']);
});

it('reads numbers with all their digits, and leaves the rest as text', () => {
  const texts = [' 1.', '9007199254740993', '1e999', '0x10', '', '{{ a }}'];
  expect(texts.map(readNumber)).toEqual([1, 9007199254740993n, '1e999', '0x10', '', '{{ a }}']);
});

it('names settings and their defaults', () => {
  expect(['feedUrl', 'timeoutMs', 'filterByWorkflowIds'].map((key) => labelOf(key, {}))).toEqual([
    'Feed URL',
    'Timeout (ms)',
    'Filter by workflow IDs',
  ]);
  expect([webhook.provider, webhook.requiredHeaders].map(placeholderOf)).toEqual(['generic', undefined]);
});

it('gives each fault to the deepest field that there is', () => {
  const fields = [
    'nodes[1].config',
    'nodes[1].config.to',
    'nodes[1].config.to[2].x',
    'nodes[1].config.token',
    'nodes[10].config.to',
  ];
  const faults = faultsFrom(
    fields.map((field) => ({ field, message: '' })),
    'nodes[1].config',
  );
  const at = (path, children?) => faultsAt(faults, path, children).map(({ field }) => field);
  expect([at([], ['to']), at(['to'], [0, 1, 2]), at(['to', 2])]).toEqual([['', 'token'], ['to'], ['to[2].x']]);
});
