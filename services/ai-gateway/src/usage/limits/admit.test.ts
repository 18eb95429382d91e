import { aiLimitsSchema } from '@warren/contracts';
import fc from 'fast-check';
import { admit } from './admit.ts';
import { bringUpTo, emptyMeter, LEASE_MS, readingOf, renew, settle } from './meter.ts';

const NOW = Date.parse('2030-12-30T23:00Z');
const HOUR = 3_600_000;

function keyWith(limits) {
  const meter = emptyMeter();
  let calls = 0;
  const ask = (demand = {}, now = NOW) => {
    const id = `call-${++calls}`;
    const whole = { promptTokens: 10, replies: 1, modelMaxTokens: Infinity, ...demand };
    return Object.assign(admit(meter, aiLimitsSchema.parse(limits), id, whole, now), { id });
  };
  const use = (tokens, now = NOW) => settle(meter, ask({ maxTokens: 1 }, now).id, tokens, now);
  return { meter, ask, use };
}

it.each([
  ['nothing, if only requests are limited', { requestsPerMinute: 5 }, {}, undefined],
  ['a default', { tokensTotal: 1e6 }, {}, 4096],
  ["the model's longest reply", { tokensTotal: 1e6 }, { modelMaxTokens: 512 }, 512],
  ['what the tightest budget has left', { tokensTotal: 1e6, tokensPerDay: 100 }, {}, 90],
  ['a share of it for each choice', { tokensPerMonth: 100 }, { replies: 4 }, 22],
  ['a quarter of a minute', { tokensPerMinute: 1010 }, {}, 250],
  ['nothing, for embeddings', { tokensTotal: 100 }, { replies: 0 }, undefined],
])('gives a call without max_tokens %s', (_, limits, demand, maxTokens) => {
  expect(keyWith(limits).ask(demand)).toEqual({ id: 'call-1', maxTokens });
});

it.each([
  ['tokensPerMinute', 'rate_limit_exceeded', 60_000],
  ['tokensPerDay', 'insufficient_quota', HOUR],
  ['tokensPerMonth', 'insufficient_quota', 25 * HOUR],
])('refuses past %s until it starts again', (limit, code, retryAfterMs) => {
  const { ask, use } = keyWith({ [limit]: 100 });
  use(95);
  expect(ask()).toMatchObject({ status: 429, code, retryAfterMs });
  expect(ask({}, NOW + retryAfterMs - 1)).toMatchObject({ code });
  expect(ask({}, NOW + retryAfterMs)).not.toBeInstanceOf(Error);
});

it('never starts the total again, and refuses for good a call that no minute could hold', () => {
  const { ask, use } = keyWith({ tokensTotal: 100 });
  use(100);
  expect(ask({}, NOW + 10_000 * HOUR)).toMatchObject({ code: 'insufficient_quota' });
  expect(keyWith({ tokensPerMinute: 100 }).ask({ maxTokens: 91 })).toMatchObject({ code: 'request_too_large' });
});

it('charges in full, and once, a reservation that is no longer renewed', () => {
  const { ask, meter } = keyWith({ tokensTotal: 1000 });
  const [dead, alive] = [ask({ maxTokens: 90 }), ask({ maxTokens: 40 })];
  renew(meter, alive.id, NOW + 1);
  bringUpTo(meter, NOW + LEASE_MS);
  settle(meter, dead.id, 7, NOW + LEASE_MS);
  expect(readingOf(meter)).toMatchObject({ used: { tokensTotal: 100 }, reservedTokens: 50 });
});

it('keeps a budget in any order of calls that stay within what they reserved', () => {
  const step = fc.record({
    promptTokens: fc.nat(200),
    replies: fc.nat(3),
    maxTokens: fc.option(fc.integer({ min: 1, max: 300 }), { nil: undefined }),
    settles: fc.nat(2),
    share: fc.constantFrom(0, 0.5, 1),
  });
  const holds = fc.property(fc.nat(2000), fc.array(step, { minLength: 10 }), (tokensTotal, steps) => {
    const { ask, meter } = keyWith({ tokensTotal });
    const underWay = [];
    let spent = 0;
    for (const { settles, share, ...demand } of steps) {
      const verdict = ask(demand);
      if (!(verdict instanceof Error)) {
        const output = demand.replies && demand.replies * (demand.maxTokens ?? verdict.maxTokens);
        underWay.push({ id: verdict.id, tokens: demand.promptTokens + Math.floor(output * share) });
        spent += underWay.at(-1).tokens;
      }
      for (const { id, tokens } of underWay.splice(0, settles)) settle(meter, id, tokens, NOW);
    }
    expect(spent).toBeLessThanOrEqual(tokensTotal);
  });
  fc.assert(holds, { seed: 6 });
});
