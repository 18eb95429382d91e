import { Shares } from './shares.ts';

function flood(shares, owners) {
  const taken = owners.map(() => 0);
  while (owners.some((owner) => shares.roomFor(owner) > 0)) {
    owners.forEach((owner, at) => shares.roomFor(owner) > 0 && (shares.take(owner), taken[at]++));
  }
  return taken;
}

it('gives nine tenths to one who is alone, and most of the rest to the next', () => {
  const shares = new Shares(1000);
  expect(shares.roomFor('a')).toBe(900);
  expect(flood(shares, ['a'])).toEqual([900]);
  expect([shares.sated, shares.roomFor('b')]).toEqual([['a'], 90]);
});

it('leaves room for a newcomer beside twenty floods', () => {
  const shares = new Shares(1000);
  const taken = flood(shares, [...Array(20).keys()].map(String));
  expect(Math.max(...taken) - Math.min(...taken)).toBeLessThanOrEqual(1);
  expect(shares.roomFor('newcomer')).toBeGreaterThan(0);
});

it('lets a late flood catch up with an early one as room is given back', () => {
  const shares = new Shares(1000);
  const owners = ['early', 'late'];
  let held = owners.flatMap((owner) => flood(shares, [owner]));
  for (let round = 0; round < 8; round++) {
    const ended = held.map((count) => count >> 1);
    owners.forEach((owner, at) => shares.giveBack(owner, ended[at]));
    held = flood(shares, owners).map((more, at) => held[at] - ended[at] + more);
  }
  expect(Math.abs(held[0] - held[1])).toBeLessThan(10);
});

it('hands out a capacity of one', () => {
  expect(flood(new Shares(1), ['a', 'b'])).toEqual([1, 0]);
});
