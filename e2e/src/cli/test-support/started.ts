import { eventually } from '@warren/testing';

/** Waits for the banner of a `warren start` that a terminal has launched. */
export async function started(instance) {
  const hasStarted = () => instance.printed.stdout.includes('Try this');
  await eventually(() => expect(hasStarted() || instance.child.exitCode !== null).toBe(true), { timeoutMs: 90_000 });
  expect(instance.printed.stderr).toBe('');
  return {
    ...instance,
    url: /running at (\S+)/.exec(instance.printed.stdout)[1],
    stop: (signal) => (instance.child.kill(signal), instance.ended),
  };
}
