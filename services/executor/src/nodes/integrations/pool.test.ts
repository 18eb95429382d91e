import { setImmediate } from 'node:timers/promises';
import { eventually } from '@warren/testing';
import { Pool } from './pool.ts';

function poolOf(bounds) {
  const pool = new Pool({ most: 3, mostPerKey: 2, idleMs: 60_000, ...bounds });
  const open = new Set();
  const use = (key, work = async (resource) => resource, signal = new AbortController().signal) => {
    const resource = { key, isReusable: () => !resource.isSpoilt, close: async () => void open.delete(resource) };
    return pool.use({ key, signal, open: async () => (open.add(resource), resource) }, work);
  };
  return { pool, open, use };
}

it('keeps to its bounds, and serves everyone', async () => {
  const { open, use } = poolOf();
  const seen = await Promise.all(
    [...'aaaaabbbbbcdeaab'].map((key) =>
      use(key, async (resource) => {
        await setImmediate();
        return {
          isOwn: resource.key === key,
          all: open.size,
          own: [...open].filter((each) => each.key === key).length,
        };
      }),
    ),
  );
  expect(seen.every(({ isOwn }) => isOwn)).toBe(true);
  expect(Math.max(...seen.map(({ all }) => all))).toBe(3);
  expect(Math.max(...seen.map(({ own }) => own))).toBe(2);
});

it('reuses a resource until it is spoilt or has been idle', async () => {
  const { open, use } = poolOf({ idleMs: 50 });
  const first = await use('a');
  expect(await use('a')).toBe(first);
  first.isSpoilt = true;
  expect(await use('a')).not.toBe(first);
  await eventually(() => expect(open.size).toBe(0));
});

it('lets go of a step that is stopped, whether it waits or works', async () => {
  const { open, use } = poolOf({ mostPerKey: 1 });
  const [working, waiting] = [new AbortController(), new AbortController()];
  const [first, second] = [working, waiting].map(({ signal }) => use('a', () => new Promise(() => undefined), signal));
  await setImmediate();
  waiting.abort(new Error('Second'));
  await expect(second).rejects.toThrow('Second');
  working.abort(new Error('First'));
  await expect(first).rejects.toThrow('First');
  expect(open.size).toBe(0);
  expect(await use('a')).toMatchObject({ key: 'a' });
});
