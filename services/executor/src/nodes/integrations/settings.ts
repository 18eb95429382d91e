import { fieldPath, isJsonObject, withShorthand } from '@warren/contracts';
import { z } from 'zod';
import { StepFailure } from '../../steps/step-failure.ts';
import type { SettingFault } from '../node-type.ts';

/** Takes settings under the names that other tools give them too. A fault names a setting as it was written. */
export function withOtherNames<Schema extends z.ZodType>(names: Record<string, string>, schema: Schema) {
  // Of the parse under way, which is synchronous.
  const writtenNames = new Map<PropertyKey | undefined, string>();

  function rename(given: unknown): unknown {
    writtenNames.clear();
    if (!isJsonObject(given)) return given;
    const renamed = Object.entries(given).map(([key, value]) => {
      const name = Object.hasOwn(names, key) ? String(names[key]) : key;
      if (name in given || writtenNames.has(name)) return [key, value];
      writtenNames.set(name, key);
      return [name, value];
    });
    return Object.fromEntries(renamed);
  }

  function nameAsWritten(_: unknown, { issues }: z.RefinementCtx): void {
    for (const { path = [] } of issues) {
      const written = writtenNames.get(path[0]);
      if (written !== undefined) path[0] = written;
    }
  }

  return withShorthand({ otherNames: names }, rename, schema).superRefine(nameAsWritten, { when: () => true });
}

export const otherUrlNames = { connectionString: 'url', uri: 'url' };
export const urlSettings = ['url', ...Object.keys(otherUrlNames)];

export const caSchema = z.string().optional().describe('The certificate authorities to trust, as PEM text.');

export const invalidSetting = (path: SettingFault['path'], message: string): StepFailure =>
  new StepFailure('InvalidSetting', `${fieldPath(['config', ...path])}: ${message}`);

/** Whether a template is one `{{ }}` whose last filter is `raw`, by which its author vouches for the value. */
export const isMarkedRaw = (template: string): boolean =>
  /^\{\{(?:(?!\}\}).)*\|\s*raw\s*-?\}\}$/s.test(template.trim());
