import type { FormField, Json } from '@warren/contracts';
import { type Attributes, attributes, type Html, markup } from '@warren/runtime';
import { isTicked } from '../validation/read-value.ts';

export interface FieldState {
  /** What the visitor sent last time. */
  given: Json;
  error?: string;
}

const AUTOCOMPLETED = new Set(['email', 'tel']);

export const idOfField = (position: number) => `field-${position}`;

function controlOf(field: FormField, given: Json, common: Attributes): Html {
  const { type, placeholder, min, max } = field;
  const value = typeof given === 'object' ? '' : String(given);
  const input = (own: Attributes) => markup`<input${attributes({ ...own, ...common })}>`;
  switch (type) {
    case 'textarea':
      // The parser drops a line break straight after the tag, which would otherwise be the visitor's own.
      return markup`<textarea${attributes({ ...common, rows: 5, placeholder })}>\n${value}</textarea>`;
    case 'select': {
      const options = [{ value: '', label: placeholder ?? 'Choose…' }, ...(field.options ?? [])].map((option) => {
        const own = attributes({ value: option.value, selected: value !== '' && option.value === value });
        return markup`<option${own}>${option.label}</option>`;
      });
      return markup`<select${attributes(common)}>${options}</select>`;
    }
    case 'boolean':
      return input({ type: 'checkbox', value: 'true', checked: isTicked(given) });
    case 'file':
      return input({ type, accept: field.accept?.join(','), multiple: field.multiple });
    default: {
      const step = type === 'number' && 'any';
      return input({ type, value, placeholder, min, max, step, autocomplete: AUTOCOMPLETED.has(type) && type });
    }
  }
}

function hintOf({ type, description, maxSize, multiple, accept }: FormField): string | undefined {
  if (type !== 'file') return description;
  const limits = `Up to ${maxSize ?? ''} MB${multiple ? ' each' : ''}${accept?.length ? `: ${accept.join(', ')}` : ''}`;
  return description ? `${description}\n${limits}` : limits;
}

export function renderField(field: FormField, position: number, { given, error }: FieldState): Html {
  const { name, type, required } = field;
  const id = idOfField(position);
  const hint = hintOf(field);
  const control = controlOf(field, given, {
    name,
    id,
    required,
    'aria-invalid': error !== undefined && 'true',
    'aria-describedby': [hint && `${id}-hint`, error && `${id}-error`].filter(Boolean).join(' ') || undefined,
  });
  const optional = !required && type !== 'boolean' && markup` <span class="optional">(optional)</span>`;
  const label = markup`<label for="${id}" dir="auto">${field.label}${optional}</label>`;
  const above = hint && markup`<p class="hint" id="${id}-hint" dir="auto">${hint}</p>`;
  const below = error && markup`<p class="error" id="${id}-error" dir="auto">${error}</p>`;
  return type === 'boolean'
    ? markup`<div class="tick">${control}${label}${above}${below}</div>\n`
    : markup`<div>${label}${above}${control}${below}</div>\n`;
}
