import { addonReferenceSchema, type AddonType, type JsonObject, type ResolvedAddon } from '@warren/contracts';
import { StepFailure } from '../../steps/step-failure.ts';
import type { EffectContext, SettingFault } from '../node-type.ts';
import { invalidSetting, urlSettings } from './settings.ts';

/** A node that has it sets `takesAddon`, lists it in `literals` and checks its settings with `serverFaults`. */
export const addonSetting = addonReferenceSchema.optional().describe("An add-on's id or label, in place of `url`.");

/** A node names its server by a URL or by an add-on. */
export function serverFaults(written: JsonObject): SettingFault[] {
  const { addon } = written;
  const hasUrl = urlSettings.some((name) => name in written);
  if (addon === undefined) {
    return hasUrl ? [] : [{ path: ['url'], message: 'Is required.', fix: 'Add `url`, or name an `addon`.' }];
  }
  if (hasUrl) return [{ path: ['addon'], message: 'Does not go with `url`.', fix: 'Remove one of them.' }];
  if (typeof addon !== 'string' || !addon.includes('{{')) return [];
  const fix = "Write the add-on's id or label.";
  return [{ path: ['addon'], message: 'Cannot be a template, since a run gets only the add-ons in its file.', fix }];
}

type Context = Pick<EffectContext, 'addons'>;

export function addonOf(reference: string, type: AddonType, { addons = {} }: Context): ResolvedAddon {
  const addon = Object.hasOwn(addons, reference) ? addons[reference] : undefined;
  if (!addon) throw new StepFailure('MissingAddon', `There is no add-on with the id or label ${reference}.`);
  if (addon.type !== type) throw invalidSetting(['addon'], `${reference} is a ${addon.type} add-on, not ${type}.`);
  return addon;
}

export function urlOf({ url, addon }: { url?: string; addon?: string }, type: AddonType, context: Context): string {
  if (addon !== undefined) return addonOf(addon, type, context).connectionString;
  if (url === undefined) throw invalidSetting(['url'], 'Is required.');
  return url;
}
