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

const computeFor = (ms) => {
  for (const end = performance.now() + ms; performance.now() < end;);
};

it('lets organisations take turns, however long one line is', async () => {
  const turns = new Turns();
  const seen = [];
  const take = (name) => turns.take(() => (computeFor(21), seen.push(name)), name[0]);
  const all = Promise.all(['a1', 'a2', 'a3', 'a4', 'b1', 'b2'].map(take));
  expect(turns.expectedMs('a', 1)).toBeGreaterThanOrEqual(4 * 21);
  await all;
  expect(seen).toEqual(['a1', 'a2', 'b1', 'a3', 'b2', 'a4']);
});

it('gives a fault to the piece that had it, and goes on', async () => {
  const turns = new Turns();
  const pieces = [() => computeFor(21), () => JSON.parse('{'), () => 3];
  const outcomes = await Promise.allSettled(pieces.map((piece) => turns.take(piece)));
  expect(outcomes).toMatchObject([{}, { reason: { name: 'SyntaxError' } }, { value: 3 }]);
});
