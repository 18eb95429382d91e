import { isJsonObject, isTemplate, type Json, type JsonObject } from '@warren/contracts';
import type { StepFailure } from '../../../steps/step-failure.ts';
import type { Path } from '../../../templates/settings-template.ts';
import { invalidSetting, isMarkedRaw } from '../settings.ts';

/** A piece of a setting, beside what its author wrote there. */
export class Part {
  /** The template that it came from, unless its author wrote it out or vouched for it. */
  readonly template: string | undefined;

  constructor(
    readonly value: Json,
    private readonly written: Json | undefined,
    readonly path: Path,
  ) {
    this.template = isTemplate(written) && !isMarkedRaw(written) ? written : undefined;
  }

  get isData(): boolean {
    return this.template !== undefined;
  }

  mapFields(change: (field: Part, key: string) => Json): JsonObject {
    if (!isJsonObject(this.value)) throw this.fault('Must be a map.');
    const fields = Object.entries(this.value);
    return Object.fromEntries(fields.map(([key, value]) => [key, change(this.child(key, value), key)]));
  }

  mapItems(change: (item: Part) => Json): Json[] {
    if (!Array.isArray(this.value)) throw this.fault('Must be a list.');
    return this.value.map((value, at) => change(this.child(at, value)));
  }

  /** Changes the fields of a map or the items of a list, and leaves anything else. */
  mapChildren(change: (child: Part, key?: string) => Json): Json {
    if (Array.isArray(this.value)) return this.mapItems(change);
    return isJsonObject(this.value) ? this.mapFields(change) : this.value;
  }

  fault(message: string): StepFailure {
    return invalidSetting(this.path, message);
  }

  private child(key: string | number, value: Json): Part {
    const { written } = this;
    const below = typeof written === 'object' ? (written as JsonObject | null)?.[key] : written;
    return new Part(value, below, [...this.path, key]);
  }
}
