import { type Environment, isJsonObject, type Json, type JsonObject, parseJson } from '@warren/contracts';
import type { Concealed, Part, Placement } from './concealed.ts';
import { secretsOf } from './known-secrets.ts';
import { formsOf } from './secret-forms.ts';

/** A shorter text turns up everywhere by chance, so it is only masked where it is a whole value. */
const SHORTEST_WITHIN_TEXT = 4;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;

export const MARK = /\[secret [\w-]+\]/g;

interface Origin {
  /** Whether a text, as JSON writes it, is ordinary data although it equals a secret. */
  isData(json: string): boolean;
  /** Another party put the secret there, so the secret's next value must not take its place. */
  isEcho: boolean;
}

type Mark = Exclude<Part, string>;

const shown = (parts: Part[]) =>
  parts.map((part) => (typeof part === 'string' ? part : `[secret ${part.secret}]`)).join('');

/** Takes a workflow's secrets out of what a run stores, and puts them back for the steps that read it. */
export class SecretMask {
  private static readonly masks = new WeakMap<Environment, SecretMask>();

  private readonly forms = new Map<string, Map<string, string>>();
  private readonly setAt = new Map<string, string>();
  private readonly needles: [text: string, mark: Mark][];
  private readonly revealed = new WeakMap<Concealed, { value: Json; lost: string[] }>();

  static of(environment: Environment): SecretMask {
    const mask = this.masks.get(environment) ?? new SecretMask(environment);
    this.masks.set(environment, mask);
    return mask;
  }

  private constructor(environment: Environment) {
    const needles = new Map<string, Mark>();
    for (const { name: secret, value, setAt } of secretsOf(environment)) {
      this.setAt.set(secret, setAt);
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
    const parts = this.split(text, this.marker());
    return parts ? shown(parts) : text;
  }

  conceal(whole: Json, origin?: Origin): Concealed {
    if (this.needles.length === 0) return { value: whole };
    const markFor = this.marker(origin);
    const secrets: Placement[] = [];
    const visit = (value: Json, path: Placement['path']): Json => {
      if (Array.isArray(value)) return value.map((item, at) => visit(item, [...path, at]));
      if (isJsonObject(value)) return visitFields(value, path);
      const parts = value === null || typeof value === 'boolean' ? undefined : this.split(String(value), markFor);
      if (!parts) return value;
      secrets.push({ path, parts, ...(typeof value !== 'string' && { was: 'number' }) });
      return shown(parts);
    };
    const visitFields = (object: JsonObject, path: Placement['path']): Json => {
      const fields = new Map<string, Json>();
      for (const [written, item] of Object.entries(object)) {
        const parts = this.split(written, markFor);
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

  /** Leaves the mark of a secret that it cannot put back. */
  reveal(concealed: Concealed): Json {
    return concealed.secrets ? this.restore(concealed, concealed.secrets).value : concealed.value;
  }

  /** The names of the secrets whose marks `reveal` leaves. */
  lostIn(concealed: Concealed): string[] {
    return concealed.secrets ? this.restore(concealed, concealed.secrets).lost : [];
  }

  private restore(concealed: Concealed, placements: Placement[]): { value: Json; lost: string[] } {
    const known = this.revealed.get(concealed);
    if (known) return known;
    const lost = new Set<string>();
    const textOf = (part: Part) => {
      if (typeof part === 'string') return part;
      const isCurrent = part.setAt === undefined || part.setAt === this.setAtOf(part.secret);
      const text = isCurrent ? this.forms.get(part.secret)?.get(part.form) : undefined;
      if (text === undefined) lost.add(part.secret);
      return text ?? shown([part]);
    };
    const root = { value: structuredClone(concealed.value) };
    for (const { path, parts, was } of placements) {
      const text = parts.map(textOf).join('');
      const keys = ['value', ...path];
      const parent = keys.slice(0, -1).reduce<object>((value, key) => Reflect.get(value, key) as object, root);
      const key = keys.at(-1) ?? '';
      if (was === 'key') {
        if (text === key) continue;
        Reflect.set(parent, text, Reflect.get(parent, key));
        Reflect.deleteProperty(parent, key);
      } else Reflect.set(parent, key, was === 'number' && NUMBER.test(text) ? parseJson(text) : text);
    }
    const restored = { value: root.value, lost: [...lost] };
    this.revealed.set(concealed, restored);
    return restored;
  }

  private setAtOf(secret: string): string {
    return this.setAt.get(secret) ?? '';
  }

  /** Gives the mark for a needle that was found, or nothing if it is to stay. */
  private marker(origin?: Origin): (needle: string, mark: Mark) => Mark | undefined {
    const decided = new Map<string, Mark | undefined>();
    return (needle, mark) => {
      if (!decided.has(needle)) {
        const json = JSON.stringify(needle);
        const isData = origin?.isData(needle.length < SHORTEST_WITHIN_TEXT ? json : json.slice(1, -1));
        const pinned = origin?.isEcho ? { ...mark, setAt: this.setAtOf(mark.secret) } : mark;
        decided.set(needle, isData ? undefined : pinned);
      }
      return decided.get(needle);
    };
  }

  /** Gives nothing for a text without a secret. */
  private split(text: string, markFor: ReturnType<SecretMask['marker']>): Part[] | undefined {
    let parts: Part[] | undefined;
    for (const [needle, found] of this.needles) {
      const isFound = needle.length < SHORTEST_WITHIN_TEXT ? text === needle : text.includes(needle);
      const mark = isFound ? markFor(needle, found) : undefined;
      if (!mark) continue;
      parts = (parts ?? [text]).flatMap((part) =>
        typeof part === 'string' ? part.split(needle).flatMap((piece, at) => (at ? [mark, piece] : [piece])) : [part],
      );
    }
    return parts?.filter((part) => part !== '');
  }
}
