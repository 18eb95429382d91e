const LOCALE = 'en-GB';
const counts = new Intl.NumberFormat(LOCALE);
const rounded = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 1 });
const instants = new Intl.DateTimeFormat(LOCALE, { dateStyle: 'medium', timeStyle: 'medium' });
const distances = new Intl.RelativeTimeFormat(LOCALE);

export const formatCount = (count: number): string => counts.format(count);
export const formatInstant = (instant: string | number): string => instants.format(new Date(instant));

export function formatDuration(milliseconds: number): string {
  if (Math.round(milliseconds) < 1000) return `${Math.round(milliseconds)} ms`;
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 60) return `${rounded.format(milliseconds / 1000)} s`;
  const [minutes, hours] = [Math.floor(seconds / 60), Math.floor(seconds / 3600)];
  if (minutes < 60) return `${minutes} min ${seconds % 60} s`;
  return hours < 24 ? `${hours} h ${minutes % 60} min` : `${Math.floor(hours / 24)} d ${hours % 24} h`;
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${rounded.format(bytes / 1024 ** power)} ${units[power] ?? ''}`;
}

const SECONDS_IN = { year: 31_536_000, month: 2_592_000, day: 86_400, hour: 3600, minute: 60 };

export function formatDistance(instant: string, now: number): string {
  const seconds = (Date.parse(instant) - now) / 1000;
  for (const [unit, size] of Object.entries(SECONDS_IN) as [Intl.RelativeTimeFormatUnit, number][]) {
    if (Math.abs(seconds) >= size) return distances.format(Math.round(seconds / size), unit);
  }
  // A browser's clock may be a little behind the server's.
  return seconds > 5 ? 'in under a minute' : 'just now';
}

/** `timed_out` and `timedOut` both become `Timed out`. */
export function sentenceCase(name: string): string {
  const words = name.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/[-_.]+/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1).toLowerCase();
}
