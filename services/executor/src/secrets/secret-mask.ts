import { type Environment, isJsonObject, type Json, type JsonObject, parseJson } from '@warren/contracts';
import { StepFailure } from '../steps/step-failure.ts';
import type { Concealed, Part, Placement } from './concealed.ts';
import { formsOf } from './secret-forms.ts';

/** A shorter text turns up everywhere by chance, so it is only masked where it is a whole value. */
const SHORTEST_WITHIN_TEXT = 4;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;

const shown = (parts: Part[]) =>
  parts.map((part) => (typeof part === 'string' ? part : `[secret ${part.secret}]`)).join('');

/** Takes a workflow's secrets out of what a run stores, and puts them back for the steps that read it. */
export class SecretMask {
  private static readonly masks = new WeakMap<Environment, SecretMask>();

  private readonly forms = new Map<string, Map<string, string>>();
  private readonly needles: [text: string, part: Part][];
  private readonly revealed = new WeakMap<Concealed, Json>();

  static of(environment: Environment): SecretMask {
    const mask = this.masks.get(environment) ?? new SecretMask(environment.secrets);
    this.masks.set(environment, mask);
    return mask;
  }

  private constructor(secrets: Environment['secrets']) {
    const needles = new Map<string, Part>();
    for (const [secret, value] of Object.entries(secrets)) {
      const forms = formsOf(value);
      this.forms.set(secret, forms);
      for (const [form, text] of forms) {
        const isTelling = text === value || text.length >= SHORTEST_WITHIN_TEXT;
        if (isTelling && !needles.has(text)) needles.set(text, { secret, form });
      }
    }
    // Longest first, so that a secret which holds another goes as a whole.
    this.needles = [...needles].sort(([a], [b]) => b.length - a.length);
  }

  maskText(text: string): string {
    const parts = this.split(text);
    return parts ? shown(parts) : text;
  }

  conceal(whole: Json): Concealed {
    if (this.needles.length === 0) return { value: whole };
    const secrets: Placement[] = [];
    const visit = (value: Json, path: Placement['path']): Json => {
      if (Array.isArray(value)) return value.map((item, at) => visit(item, [...path, at]));
      if (isJsonObject(value)) return visitFields(value, path);
      const parts = value === null || typeof value === 'boolean' ? undefined : this.split(String(value));
      if (!parts) return value;
      secrets.push({ path, parts, ...(typeof value !== 'string' && { was: 'number' }) });
      return shown(parts);
    };
    const visitFields = (object: JsonObject, path: Placement['path']): Json => {
      const fields = new Map<string, Json>();
      for (const [written, item] of Object.entries(object)) {
        const parts = this.split(written);
        let key = parts ? shown(parts) : written;
        if (parts && (fields.has(key) || Object.hasOwn(object, key))) key += ` ${fields.size}`;
        fields.set(key, visit(item, [...path, key]));
        // After what is under it, which is found by the masked key.
        if (parts) secrets.push({ path: [...path, key], parts, was: 'key' });
      }
      return Object.fromEntries(fields);
    };
    const value = visit(whole, []);
    return secrets.length === 0 ? { value } : { value, secrets };
  }

  /** Uses each secret's value as it is now. */
  reveal(concealed: Concealed): Json {
    if (!concealed.secrets) return concealed.value;
    const known = this.revealed.get(concealed);
    if (known !== undefined) return known;
    const root = { value: structuredClone(concealed.value) };
    for (const { path, parts, was } of concealed.secrets) {
      const text = parts.map((part) => this.textOf(part)).join('');
      const keys = ['value', ...path];
      const parent = keys.slice(0, -1).reduce<object>((value, key) => Reflect.get(value, key) as object, root);
      const key = keys.at(-1) ?? '';
      if (was === 'key') {
        Reflect.set(parent, text, Reflect.get(parent, key));
        Reflect.deleteProperty(parent, key);
      } else Reflect.set(parent, key, was === 'number' && NUMBER.test(text) ? parseJson(text) : text);
    }
    this.revealed.set(concealed, root.value);
    return root.value;
  }

  private textOf(part: Part): string {
    if (typeof part === 'string') return part;
    const text = this.forms.get(part.secret)?.get(part.form);
    if (text !== undefined) return text;
    throw new StepFailure('MissingSecret', `An earlier output holds secrets.${part.secret}, which is gone.`);
  }

  /** Gives nothing for a text without a secret. */
  private split(text: string): Part[] | undefined {
    let parts: Part[] | undefined;
    for (const [needle, mark] of this.needles) {
      if (needle.length < SHORTEST_WITHIN_TEXT ? text !== needle : !text.includes(needle)) continue;
      parts = (parts ?? [text]).flatMap((part) =>
        typeof part === 'string' ? part.split(needle).flatMap((piece, at) => (at ? [mark, piece] : [piece])) : [part],
      );
    }
    return parts?.filter((part) => part !== '');
  }
}
