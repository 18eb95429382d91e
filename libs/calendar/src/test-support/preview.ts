import { timingSettingsSchema } from '@warren/contracts';
import { Calendar, readTiming, SettingFaults, slotsAfter } from '../index.ts';

/** Takes settings, or the text of `schedule`. */
export function preview(given, from = '2027-01-01T00:00:00Z', count = 1) {
  const faults = new SettingFaults();
  const timing = readTiming(
    timingSettingsSchema.parse(typeof given === 'string' ? { schedule: given } : given),
    faults,
  );
  if (!timing) return { faults: faults.all };
  const calendar = new Calendar(timing, Date.parse(from));
  const slots = slotsAfter((after) => calendar.next(after), Date.parse(from), count);
  const { cron, portableCron, display } = calendar;
  return {
    timing,
    cron,
    portableCron,
    display,
    next: slots.map((slot) => new Date(slot).toISOString().replace(':00.000', '')),
  };
}
