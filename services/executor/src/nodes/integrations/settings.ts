import { fieldPath, isJsonObject } from '@warren/contracts';
import { z } from 'zod';
import { StepFailure } from '../../steps/step-failure.ts';
import type { SettingFault } from '../node-type.ts';

/** Takes settings under the names that other tools give them too. */
export function withOtherNames<Schema extends z.ZodType>(names: Record<string, string>, schema: Schema) {
  return z.preprocess((given) => {
    if (!isJsonObject(given)) return given;
    const nameOf = (key: string) => (Object.hasOwn(names, key) && !(String(names[key]) in given) ? names[key] : key);
    return Object.fromEntries(Object.entries(given).map(([key, value]) => [nameOf(key), value])) as unknown;
  }, schema);
}

export const otherUrlNames = { connectionString: 'url', uri: 'url' };
export const urlSettings = ['url', ...Object.keys(otherUrlNames)];

export const caSchema = z.string().optional().describe('The certificate authorities to trust, as PEM text.');

export const invalidSetting = (path: SettingFault['path'], message: string): StepFailure =>
  new StepFailure('InvalidSetting', `${fieldPath(['config', ...path])}: ${message}`);

/** Whether a template is one `{{ }}` whose last filter is `raw`, by which its author vouches for the value. */
export const isMarkedRaw = (template: string): boolean =>
  /^\{\{(?:(?!\}\}).)*\|\s*raw\s*-?\}\}$/s.test(template.trim());
