import { Turns } from './turns.ts';

it('lets timers run between long pieces of work, and keeps their order', async () => {
  const turns = new Turns();
  const seen = [];
  const work = (name) => () => {
    setImmediate(() => seen.push('others'));
    for (const end = performance.now() + 25; performance.now() < end;);
    seen.push(name);
  };
  await Promise.all(['a', 'b', 'c'].map((name) => turns.take(work(name))));
  expect(seen).toEqual(['a', 'others', 'b', 'others', 'c']);
});
