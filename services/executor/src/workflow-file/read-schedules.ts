import { readTiming, SettingFaults } from '@warren/calendar';
import {
  hasReference,
  isJsonObject,
  type Json,
  limits,
  scheduleNameSchema,
  scheduleSettingsSchema,
  type ScheduleSpec,
  stringifyJson,
  TASK_CONFLICT,
  timingSettingsSchema,
} from '@warren/contracts';
import { z } from 'zod';
import type { Path } from '../templates/settings-template.ts';
import type { Draft } from './compile-workflow.ts';
import { type Faults, quoted } from './faults.ts';

export const namedSettingsSchema = scheduleSettingsSchema.extend({
  name: scheduleNameSchema.describe('It keeps its history for as long as it keeps its name.'),
});
/** So that a fault in another setting hides none in the timing. */
const timingAloneSchema = z.object(timingSettingsSchema.shape);

function readSchedule(
  written: Json,
  schema: typeof namedSettingsSchema | typeof scheduleSettingsSchema,
  path: Path,
  faults: Faults,
): ScheduleSpec | undefined {
  const settings = faults.parse(schema, written, path);
  const referring = Object.entries(isJsonObject(written) ? written : {}).filter(([, value]) =>
    hasReference(stringifyJson(value)),
  );
  for (const [key] of referring) {
    const fix = 'Write the value out, or read the secret or variable in a node.';
    faults.add(
      [...path, key],
      "A schedule's settings are fixed at deployment and shown in its runs, so they take no {{ }}.",
      fix,
    );
  }
  if (referring.length > 0) return undefined;
  const timingSettings = timingAloneSchema.safeParse(written).data;
  const found = new SettingFaults();
  const timing = timingSettings && readTiming(timingSettings, found);
  for (const { field, message, fix } of found.all) faults.add(field ? [...path, field] : path, message, fix);
  if (!settings || !timing) return undefined;
  const { name, enabled, inputPayload, maxConcurrent = null, catchUp } = settings;
  return { name, timing, enabled, inputPayload, maxConcurrent, catchUp };
}

/** The schedule of a `schedule` trigger, and those under `schedules`. */
export function readSchedules(document: Json, { trigger, promptsForTask }: Draft, faults: Faults): ScheduleSpec[] {
  const listed = isJsonObject(document) && Array.isArray(document.schedules) ? document.schedules : [];
  if (listed.length > limits.schedules) {
    faults.add(['schedules'], `There are more schedules than the limit of ${limits.schedules}.`);
    return [];
  }
  const hasOwn = trigger?.type === 'schedule' && (listed.length === 0 || Object.keys(trigger.config).length > 0);
  const entries = [
    ...(hasOwn ? [{ written: trigger.config, schema: scheduleSettingsSchema, path: ['trigger', 'config'] }] : []),
    ...listed.map((written, at) => ({ written, schema: namedSettingsSchema, path: ['schedules', at] })),
  ];
  const specs: ScheduleSpec[] = [];
  for (const { written, schema, path } of entries) {
    const spec = readSchedule(written, schema, path, faults);
    if (!spec) continue;
    if (specs.some(({ name }) => name === spec.name)) {
      faults.add([...path, 'name'], `Another schedule has the name ${quoted(spec.name)}.`, 'Rename one.');
    }
    if (spec.enabled && promptsForTask) {
      faults.add([...path, 'enabled'], TASK_CONFLICT, 'Remove `promptForTaskDescription`, or set `enabled: false`.');
    }
    specs.push(spec);
  }
  return specs;
}
