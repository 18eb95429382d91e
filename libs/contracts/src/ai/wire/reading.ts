import { z } from 'zod';
import { isJsonObject } from '../../basics/json.ts';

export const camelCase = (name: string) => name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

/**
 * An object whose own fields may be spelled in camelCase too. Where both are given, snake_case wins. `unchecked` names
 * fields that are only respelled. Unknown fields, and whatever they hold, stay as they are.
 */
export function eitherSpelling<Shape extends z.ZodRawShape>(shape: Shape, unchecked: string[] = []) {
  const names = [...Object.keys(shape), ...unchecked].filter((name) => name.includes('_'));
  const spellings = new Map(names.map((name) => [camelCase(name), name]));
  const respell = (given: unknown): unknown => {
    if (!isJsonObject(given) || !Object.keys(given).some((key) => spellings.has(key))) return given;
    return Object.fromEntries(
      Object.entries(given).map(([key, value]) => {
        const name = spellings.get(key);
        return name === undefined ? [key, value] : [name, given[name] ?? value];
      }),
    );
  };
  return z.preprocess(respell, z.looseObject(shape));
}

function report(context: z.RefinementCtx, { issues }: z.ZodError, ...place: PropertyKey[]): never {
  for (const { path, message } of issues) context.addIssue({ code: 'custom', path: [...place, ...path], message });
  return z.NEVER;
}

/** An array that stops at its first bad item. `z.array` would describe each of a million. */
export function listOf<Item extends z.ZodType>(item: Item) {
  const list = z.unknown().transform((given, context) => {
    if (!Array.isArray(given)) {
      context.addIssue({ code: 'custom', message: 'Must be an array.' });
      return z.NEVER;
    }
    const items: z.output<Item>[] = [];
    for (const each of given) {
      const result = item.safeParse(each);
      if (!result.success) return report(context, result.error, items.length);
      items.push(result.data);
    }
    return items;
  });
  return list.meta({ type: 'array' });
}

/** A union whose member is picked by a look at the value, so that a fault deep inside it keeps its own path. */
export function oneOf<Member extends z.ZodType>(expected: string, pick: (given: unknown) => Member | undefined) {
  return z.unknown().transform((given, context): z.output<Member> => {
    const result = pick(given)?.safeParse(given);
    if (result) return result.success ? result.data : report(context, result.error);
    context.addIssue({ code: 'custom', message: `Must be ${expected}.` });
    return z.NEVER;
  });
}

export const nameSchema = z.string().min(1, 'Must not be empty.');
export const isFilled = (list: unknown[]) => list.length > 0;
