import { isJsonObject, isTemplate, type Json } from '@warren/contracts';
import { z } from 'zod';
import { defineNode } from './node-type.ts';
import { requiredJson, textOf } from './setting-schemas.ts';

/** Each port, with the values that lead to it. */
function casesOf(cases: Json | undefined): [port: string, values: Json[]][] {
  if (Array.isArray(cases)) return cases.map((value) => [textOf(value), [value]]);
  if (!isJsonObject(cases)) return [];
  return Object.entries(cases).map(([port, values]) => [port, Array.isArray(values) ? values : [values]]);
}

export const switchCaseNode = defineNode({
  type: 'switch-case',
  summary: 'Takes the branch of the first case that equals a value, or else `default`.',
  output: '`{case, value}`. Each case is a port too.',
  config: z.strictObject({
    value: requiredJson.describe('What to compare. It is compared as text, so 1 equals "1".'),
    cases: requiredJson.describe('A list of values, each its own port, or a map from ports to one or more values.'),
  }),
  ports: ({ cases }) => [...casesOf(cases).map(([port]) => port), 'default'],
  check({ cases }) {
    const fault = (message: string, fix: string) => [{ path: ['cases'], message, fix }];
    const ports = casesOf(cases).map(([port]) => port);
    const reserved = ports.find((port) => port === 'default' || port === 'error');
    const hasStructure = Array.isArray(cases) && cases.some((value) => typeof value === 'object' && value !== null);
    if (cases !== undefined && (ports.length === 0 || hasStructure)) {
      return fault('Must be a list of plain values, or a map.', 'Write [push, issues] or { small: [1, 2], big: 3 }.');
    }
    if (reserved) return fault(`The port "${reserved}" is taken.`, `Use a map, as in { is_${reserved}: ${reserved} }.`);
    if (ports.some(isTemplate)) return fault('A port cannot be a template.', 'Use a map from ports to values.');
    return [];
  },
  evaluate({ value, cases }) {
    const wanted = textOf(value);
    const [port = 'default'] = casesOf(cases).find(([, values]) => values.map(textOf).includes(wanted)) ?? [];
    return { output: { case: port, value }, port };
  },
});
