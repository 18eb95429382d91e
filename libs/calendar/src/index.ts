export { Calendar, slotsAfter } from './calendar.ts';
export { readTiming, SettingFaults } from './read-timing.ts';
export { calendarOf, scheduleOutput } from './trigger-output.ts';
export { readMoment } from './zones.ts';
