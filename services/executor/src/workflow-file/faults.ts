import { type Fault, fieldPath } from '@warren/contracts';
import { closest, distance } from 'fastest-levenshtein';
import { z } from 'zod';
import type { Path } from '../templates/settings-template.ts';

export type Place = Pick<Fault, 'line' | 'column'>;

const MOST_FAULTS = 200;
const MOST_LISTED = 25;

export const quoted = (text: string): string => JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);

/** The likely fix for a name that is not among the known ones. */
export function suggest(given: string, known: readonly string[]): string {
  if (known.length === 0) return 'Remove it.';
  const bare = (name: string) =>
    name
      .slice(0, 100)
      .toLowerCase()
      .replace(/[\s_-]/g, '');
  const wanted = bare(given);
  const nearest = closest(wanted, known.map(bare));
  const isNear = distance(wanted, nearest) <= Math.min(3, Math.ceil(wanted.length / 2));
  const akin = (name: string) => wanted.length > 2 && (name.startsWith(wanted) || name.endsWith(wanted));
  const guess = known.find((name) => (isNear ? bare(name) === nearest : akin(bare(name))));
  if (guess !== undefined) return `Did you mean ${quoted(guess)}?`;
  return `Use one of: ${known.slice(0, MOST_LISTED).join(', ')}${known.length > MOST_LISTED ? ', …' : '.'}`;
}

const kinds: Record<string, string | undefined> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a map',
  record: 'a map',
};

/** Zod's commonest messages, in a workflow author's words. */
export const plainMessages: z.core.$ZodErrorMap = (issue) => {
  if (issue.code === 'invalid_type') {
    return issue.input === undefined ? 'Is required.' : `Must be ${kinds[issue.expected] ?? issue.expected}.`;
  }
  if (issue.code === 'invalid_value') return `Must be one of: ${issue.values.map(String).join(', ')}.`;
  if (issue.code === 'invalid_key') return issue.issues[0]?.message;
  if (issue.code === 'too_big' && issue.origin === 'number') return `Must not exceed the limit of ${issue.maximum}.`;
  if (issue.code === 'too_small' && issue.origin === 'number') {
    return `Must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}.`;
  }
  return undefined;
};

/** Collects all that is wrong with one file, so that its author hears of everything at once. */
export class Faults {
  private readonly found: Fault[] = [];

  /** `placeOf` is given for a file that is being deployed, and not for a stored version. */
  constructor(private readonly placeOf?: (path: Path) => Place) {}

  /** In the order of the file. */
  get all(): Fault[] {
    return this.found.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0));
  }

  add(path: Path, message: string, fix?: string, place?: Place): void {
    if (this.found.length === MOST_FAULTS) return;
    this.found.push({ field: fieldPath(path), message, ...(fix && { fix }), ...(place ?? this.placeOf?.(path)) });
  }

  /**
   * For what can run but is likely a slip. A stored version is not held to these, so a later release may add such checks
   * without stranding the runs of a file that it would now refuse.
   */
  addSlip(...fault: Parameters<Faults['add']>): void {
    if (this.placeOf) this.add(...fault);
  }

  /** Gives nothing if the value does not fit. `isUnknownYet` excuses the fields whose values come from templates. */
  parse<Schema extends z.ZodType>(
    schema: Schema,
    value: unknown,
    at: Path,
    isUnknownYet: (path: Path) => boolean = () => false,
  ): z.output<Schema> | undefined {
    const knownKeys = new Map<unknown, string[]>();
    const result = schema.safeParse(value, {
      reportInput: true,
      error(issue) {
        if (issue.inst instanceof z.ZodObject) knownKeys.set(issue.input, Object.keys(issue.inst.shape));
        return plainMessages(issue);
      },
    });
    for (const issue of result.error?.issues.flatMap(withinUnion) ?? []) {
      const path = issue.path as Path;
      if (issue.code === 'unrecognized_keys') {
        for (const key of issue.keys.slice(0, MOST_FAULTS)) {
          const fix = suggest(key, knownKeys.get(issue.input) ?? []);
          this.add([...at, ...path, key], `Unknown setting ${quoted(key)}.`, fix);
        }
      } else if (issue.code === 'invalid_key' || !isUnknownYet(path)) {
        this.add([...at, ...path], issue.message, fixOf(issue));
      }
    }
    return result.data;
  }
}

/** Of a union, the complaints of the one form that the value has the shape of. */
function withinUnion(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  const branches = issue.code === 'invalid_union' ? issue.errors : [];
  const meant = branches.find((issues) =>
    issues.every(({ path, code }) => path.length > 0 || code === 'unrecognized_keys'),
  );
  const inner = meant ?? branches[0];
  return inner?.flatMap((each) => withinUnion({ ...each, path: [...issue.path, ...each.path] })) ?? [issue];
}

function fixOf(issue: z.core.$ZodIssue): string | undefined {
  if (issue.message === 'Is required.') return `Add \`${String(issue.path.at(-1))}\`.`;
  const isBareScalar = ['number', 'bigint', 'boolean'].includes(typeof issue.input);
  return issue.code === 'invalid_type' && issue.expected === 'string' && isBareScalar ? 'Put it in quotes.' : undefined;
}
