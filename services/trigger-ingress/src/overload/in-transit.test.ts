import { InTransit } from './in-transit.ts';

it('counts each batch until its own last delivery arrives, in whichever order', () => {
  const inTransit = new InTransit();
  for (const runId of ['a', 'b', 'c']) inTransit.add(runId);
  inTransit.sample();
  inTransit.add('d');
  expect(inTransit.sample()).toEqual(['c', 'd']);
  inTransit.add('e');
  inTransit.settle(new Set(['d']));
  expect(inTransit.size).toBe(4);
  inTransit.settle(new Set(['c']));
  expect(inTransit.size).toBe(1);
});

it('keeps the count through a long outage, in bounded space', () => {
  const inTransit = new InTransit();
  for (let question = 0; question < 5000; question++) {
    inTransit.add(String(question));
    expect(inTransit.sample().length).toBeLessThanOrEqual(32);
  }
  inTransit.settle(new Set(inTransit.sample().filter((runId) => Number(runId) < 2500)));
  expect(inTransit.size).toBeCloseTo(2500, -3);
});

it('forgets a delivery that never arrives', () => {
  const inTransit = new InTransit();
  inTransit.add('dead letter');
  for (let answers = 0; answers < 1200; answers++) inTransit.settle(new Set());
  expect(inTransit.size).toBe(0);
});
