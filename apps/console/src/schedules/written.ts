import { type Json, type JsonObject, timingSettingsSchema } from '@warren/contracts';
import { parseDocument } from 'yaml';
import { asList, asObject } from '../forms/shapes.ts';
import { textOf } from '../forms/values.ts';

export const RULE_SETTINGS = ['schedule', 'cronExpression', 'intervalMinutes', 'dailyTime'];

/** As the server spells it. */
export const nameOf = ({ name }: JsonObject): string =>
  textOf(name ?? 'default')
    .trim()
    .normalize();
export const isWrittenEnabled = ({ enabled }: JsonObject): boolean => enabled !== false;
export const hasRule = (settings: JsonObject): boolean => RULE_SETTINGS.some((key) => (settings[key] ?? '') !== '');

/** The settings that a preview takes. */
export const timingOf = (settings: JsonObject): JsonObject =>
  Object.fromEntries(Object.entries(settings).filter(([key]) => Object.hasOwn(timingSettingsSchema.shape, key)));

/** The timing in its author's words, for as long as the server has not put it in its own. */
export function writtenTiming(settings: JsonObject): string {
  const { schedule, cronExpression, intervalMinutes, dailyTime } = settings;
  if (intervalMinutes !== undefined) return `Every ${textOf(intervalMinutes)} minutes`;
  return textOf(schedule ?? cronExpression ?? dailyTime ?? '') || 'No schedule yet';
}

/** The settings of the schedule with this name in a workflow file. */
export function scheduleIn(source: string, name: string): JsonObject | undefined {
  const file = asObject(parseDocument(source, { merge: true }).toJS() as Json);
  const { type, config } = asObject(file.trigger);
  const own = textOf(type).toLowerCase() === 'schedule' ? [config] : [];
  return [...asList(file.schedules), ...own].map(asObject).find((settings) => nameOf(settings) === name);
}
