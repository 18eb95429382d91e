import {
  anyCase,
  fieldPath,
  inputTypes,
  type Json,
  type JsonObject,
  jsonObjectSchema,
  oneOrMany,
} from '@warren/contracts';
import { z } from 'zod';
import { rejectInput } from '../../deliveries/rejection.ts';
import { parseJsonBody } from '../../http/parse-body.ts';

/** One item as a caller names it, before anything is fetched or decoded. */
export interface Offer {
  /** Where it is in the request, for errors. */
  field: string;
  form: 'text' | 'base64' | 'url' | 'path';
  value: string;
  filename?: string;
  metadata?: JsonObject;
}

const BASE64 = /^(?:[A-Za-z\d+/\r\n]*|[\w\r\n-]*)={0,2}\s*$/;
/** Such a path is valid base64 too. So is a JPEG, which begins `/9j/`, and an MP3, which begins `//`. */
const PLAIN_PATH = /^\/(?!9j\/|\/)[A-Za-z\d/]{1,255}$/;

export const isBase64 = (text: string): boolean => BASE64.test(text);

function formOf(media: string): Offer['form'] {
  if (/^data:/i.test(media)) return 'base64';
  if (/^[a-z][a-z\d+.-]{0,30}:\/\//i.test(media)) return 'url';
  return isBase64(media) && !PLAIN_PATH.test(media) ? 'base64' : 'path';
}

const valueFields = ['content', 'text', 'data', 'base64', 'url', 'path'] as const;
const optionalText = z.string('Must be text.').nullish();

const itemSchema = z.preprocess(
  (given) => (typeof given === 'string' ? { content: given } : given),
  z.object(
    {
      type: anyCase(inputTypes).nullish(),
      ...(Object.fromEntries(valueFields.map((name) => [name, optionalText])) as Record<
        (typeof valueFields)[number],
        typeof optionalText
      >),
      filename: optionalText,
      metadata: jsonObjectSchema.nullish(),
    },
    'Must be text, or an object with `type` and `content`.',
  ),
);

function offerOf(field: string, item: z.infer<typeof itemSchema>, isMedia: boolean): Offer {
  const [name, another] = valueFields.filter((each) => typeof item[each] === 'string');
  if (!name || another) throw rejectInput([{ field, message: `Must have exactly one of ${valueFields.join(', ')}.` }]);
  const value = item[name] ?? '';
  const offer = { field, value, filename: item.filename ?? undefined, metadata: item.metadata ?? undefined };
  if (name !== 'content' && name !== 'data') return { ...offer, form: name };
  const isText = item.type ? item.type === 'text' : !isMedia && name === 'content';
  return { ...offer, form: isText ? 'text' : formOf(value) };
}

export const isItemField = (name: string): boolean => name === 'items' || inputTypes.some((type) => type === name);

/** The items in one of the fields `items`, `text`, `image`, `audio` and `file`. Each takes one, or a list. */
export function offersIn(name: string, given: Json, most: number): Offer[] {
  if (given === null || given === '') return [];
  // A form can only carry the list as text.
  const value = name === 'items' && typeof given === 'string' ? parseJsonBody(given) : given;
  const isList = Array.isArray(value);
  // One more than the limit is enough to refuse them.
  const { data, error } = oneOrMany(itemSchema).safeParse(isList ? value.slice(0, most + 1) : value);
  const fieldOf = (path: PropertyKey[]) => fieldPath([name, ...path.slice(isList ? 0 : 1)]);
  if (error) throw rejectInput(error.issues.map(({ path, message }) => ({ field: fieldOf(path), message })));
  return data.map((item, at) => offerOf(fieldOf([at]), item, name !== 'items' && name !== 'text'));
}
