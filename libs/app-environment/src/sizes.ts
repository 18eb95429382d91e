import type { Fault } from '@warren/contracts';

/** What the values of a Kubernetes Secret may add up to. */
export const SECRET_BYTES = 1024 * 1024;
/** Linux starts no process with a longer `NAME=value`. */
export const VARIABLE_BYTES = 128 * 1024 - 1;

/** Why these values would not fit in one Secret, or not reach a process. `resolveAppEnvironment` includes this check. */
export function sizeFaults(values: Readonly<Record<string, string>>): Fault[] {
  const sizes = Object.entries(values)
    .map(([name, value]) => ({ name, bytes: Buffer.byteLength(value) }))
    .sort((a, b) => b.bytes - a.bytes);
  const faults: Fault[] = sizes.flatMap(({ name, bytes }) => {
    const room = VARIABLE_BYTES - `${name}=`.length;
    return bytes > room ? [{ field: name, message: `Is ${bytes} bytes, and a process can be given ${room}.` }] : [];
  });
  const total = sizes.reduce((sum, { bytes }) => sum + bytes, 0);
  if (total > SECRET_BYTES) {
    const largest = sizes.slice(0, 5).map(({ name, bytes }) => `${name} (${bytes})`);
    faults.unshift({
      field: '',
      message: `The variables take ${total} bytes, and a Kubernetes Secret holds ${SECRET_BYTES}.`,
      fix: `The largest are ${largest.join(', ')}.`,
    });
  }
  return faults;
}
