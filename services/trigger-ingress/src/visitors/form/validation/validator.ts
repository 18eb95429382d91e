import { type Fault, fieldsOfForm, type FormConfig, type Json, type JsonObject } from '@warren/contracts';
import { compileUserPattern } from '@warren/runtime';
import type { Submission, Upload } from '../submission.ts';
import { readFiles } from './read-files.ts';
import { type CompiledField, type Reading, readValue } from './read-value.ts';

const MOST_WARNINGS = 20;

export interface Validated {
  data: JsonObject;
  errors: Fault[];
  warnings: Fault[];
}

/** One form's fields and rules. A faulty pattern throws a `SyntaxError`. */
export class Validator {
  readonly fields: CompiledField[];
  private readonly byName: Map<string, CompiledField>;
  private readonly takesAnyField: boolean;

  constructor(private readonly config: FormConfig) {
    this.fields = fieldsOfForm(config).map((field) => ({
      ...field,
      matcher: field.pattern === undefined ? undefined : compileUserPattern(field.pattern),
      maxSize: Math.min(field.maxSize ?? Infinity, config.maxFileSize),
    }));
    this.byName = new Map(this.fields.map((field) => [field.name, field]));
    this.takesAnyField = config.formFields.length === 0;
  }

  /** The size in megabytes up to which a file under that name is stored. Nothing if none is. */
  fileLimitOf(name: string): number | undefined {
    const field = this.byName.get(name);
    if (field) return field.type === 'file' ? field.maxSize : undefined;
    return this.takesAnyField ? this.config.maxFileSize : undefined;
  }

  validate(submission: Submission): Validated {
    const data = new Map<string, Json>();
    const errors: Fault[] = [];
    const uploads = Map.groupBy(submission.uploads, ({ field }) => field);
    for (const field of this.fields) {
      if (submission.oversizeFiles.some((fault) => fault.field === field.name)) continue;
      const reading = this.read(field, submission, uploads.get(field.name) ?? []);
      if ('value' in reading) data.set(field.name, reading.value);
      else errors.push({ field: field.name, message: field.message ?? reading.error });
    }
    const files = [...uploads].map(([name, list]) => [name, list.length > 1 ? list : (list[0] ?? null)] as const);
    const others = [...submission.values, ...files].filter(([name]) => !this.byName.has(name));
    if (this.takesAnyField) for (const [name, value] of others) data.set(name, value);
    const leftOut = [...(this.takesAnyField ? [] : others.map(([name]) => name)), ...submission.skippedFiles];
    const warnings = leftOut
      .slice(0, MOST_WARNINGS)
      .map((name) => ({ field: name.slice(0, 100), message: 'The form has no such field, so it was left out.' }));
    return { data: Object.fromEntries(data), errors: [...submission.oversizeFiles, ...errors], warnings };
  }

  private read(field: CompiledField, { values, skippedFiles }: Submission, uploads: Upload[]): Reading {
    if (skippedFiles.has(field.name)) return { error: 'This field does not take a file.' };
    const given = values.get(field.name) ?? null;
    return field.type === 'file' ? readFiles(field, uploads, given) : readValue(field, given);
  }
}
