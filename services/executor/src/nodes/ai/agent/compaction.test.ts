import { compactionPresets, compactionThresholds } from '@warren/contracts';
import fc from 'fast-check';
import { planCompaction } from './compaction.ts';
import { compacted, messagesOf } from './conversation.ts';
import { cutTo, tokensIn, tokensOf } from './tokens.ts';

const texts = fc
  .tuple(fc.constantFrom('a', 'é', '€', '😀'), fc.oneof({ arbitrary: fc.nat(60), weight: 9 }, fc.nat(9000)))
  .map(([letter, length]) => letter.repeat(length));

const said = (role, content) => ({ role, content });
const toolTurn = (results, turn) => [
  {
    ...said('assistant', null),
    tool_calls: results.map((_, at) => ({ id: `${turn}.${at}`, function: { name: 'look', arguments: '{}' } })),
  },
  ...results.map((content, at) => ({ ...said('tool', content), tool_call_id: `${turn}.${at}` })),
];
const conversationOf = (history, turns) => ({
  instructions: 'Be brief.',
  task: 'Find the order.',
  messages: [...history.map((text, at) => said(at % 2 ? 'assistant' : 'user', text)), ...turns.flatMap(toolTurn)],
  taskAt: history.length,
});
const pressureOf = (preset, contextWindow, more = {}) => ({
  ...{ ...compactionThresholds(preset, contextWindow), contextWindow, otherTokens: 50, reportedTokens: 0 },
  ...more,
});

const planOf = (conversation, pressure) => planCompaction(conversation, pressure, (text) => text);

const conversations = fc
  .tuple(
    fc.array(texts, { maxLength: 30, size: 'max' }),
    fc.array(fc.array(texts, { minLength: 1, maxLength: 4 }), { maxLength: 20, size: 'max' }),
  )
  .map(([history, turns]) => conversationOf(history, turns));
const pressures = fc
  .tuple(fc.constantFrom(...Object.keys(compactionPresets)), fc.constantFrom(1024, 4096, 32_000, 200_000))
  .map(([preset, window]) => pressureOf(preset, window));

/** Compacts as an agent does, with a model whose summaries are as long as they may be. */
function settle(conversation, pressure) {
  const plans = [];
  for (let plan; (plan = planOf(conversation, pressure)); plans.push(plan)) {
    expect(plan.count).toBeGreaterThan(0);
    conversation = compacted(conversation, plan.count, cutTo(plan.summaryTokens, 's'.repeat(9000)));
  }
  return { plans, after: conversation };
}

function forAnyCompaction(check) {
  const counts = new Set();
  fc.assert(
    fc.property(conversations, pressures, (before, pressure) => {
      const { plans, after } = settle(before, pressure);
      counts.add(Math.min(plans.length, 2));
      check({ before, after, plans, pressure });
    }),
    { seed: 20261220, numRuns: 200 },
  );
  expect(counts).toEqual(new Set([0, 1, 2]));
}

it('never separates a tool call from its result', () => {
  forAnyCompaction(({ after }) => {
    const messages = messagesOf(after);
    const answered = messages.flatMap(({ tool_calls: calls = [] }, at) =>
      calls.map(({ id }, offset) => messages[at + 1 + offset]?.tool_call_id === id),
    );
    expect(answered).toEqual(messages.filter(({ role }) => role === 'tool').map(() => true));
  });
});

it('keeps the instructions, the task and the latest messages, in their order', () => {
  forAnyCompaction(({ before, after, plans }) => {
    const gone = new Set(before.messages.slice(0, before.messages.length - after.messages.length));
    const parts = messagesOf(after).flatMap((message) =>
      message.role === 'user' ? message.content.split('\n\n---\n\n').map((text) => said('user', text)) : [message],
    );
    const isSummary = ({ content }) => content?.startsWith('A summary');
    expect(parts.filter(isSummary)).toHaveLength(Math.min(plans.length, 1));
    expect(parts.filter((part) => !isSummary(part))).toEqual(
      messagesOf(before).filter((message) => !gone.has(message)),
    );
  });
});

it("puts no two of the user's messages in a row that were not so before", () => {
  const pairsIn = (conversation) =>
    messagesOf(conversation).filter(({ role }, at, all) => role === 'user' && all[at + 1]?.role === 'user').length;
  forAnyCompaction(({ before, after }) => expect(pairsIn(after)).toBeLessThanOrEqual(pairsIn(before)));
});

it('asks only for summaries that fit the window, and leaves a conversation that does', () => {
  forAnyCompaction(({ after, plans, pressure: { contextWindow, otherTokens } }) => {
    for (const plan of plans) expect(tokensOf(plan.request) + plan.summaryTokens).toBeLessThan(contextWindow);
    expect(tokensOf(messagesOf(after)) + otherTokens).toBeLessThan(contextWindow);
  });
});

it('keeps at least `keepRecent` messages while the window has room', () => {
  forAnyCompaction(({ before, after, pressure: { keepRecent, triggerTokens, contextWindow } }) => {
    if (tokensOf(before.messages) + contextWindow / 4 > triggerTokens) return;
    expect(after.messages.length).toBeGreaterThanOrEqual(Math.min(keepRecent, before.messages.length));
  });
});

it('compacts sooner for a small window and for a bolder preset', () => {
  const turnsUntilDue = (...settings) => {
    let turns = 0;
    while (!planOf(conversationOf([], Array(++turns).fill(['x'.repeat(900)])), pressureOf(...settings)));
    return turns;
  };
  expect(turnsUntilDue('careful', 4096)).toBeLessThan(turnsUntilDue('careful', 200_000));
  expect(turnsUntilDue('aggressive', 200_000)).toBeLessThan(turnsUntilDue('careful', 200_000));
});

it("believes the provider's count over its own", () => {
  const conversation = conversationOf(Array(30).fill('Hi'), []);
  expect(planOf(conversation, pressureOf('careful', 128_000))).toBeUndefined();
  expect(planOf(conversation, pressureOf('careful', 128_000, { reportedTokens: 110_000 })).count).toBe(10);
});

it('cuts a text between characters, and within its room', () => {
  fc.assert(
    fc.property(texts, fc.integer({ min: 20, max: 500 }), (text, tokens) => {
      const cut = cutTo(tokens, text);
      expect(tokensIn(cut)).toBeLessThanOrEqual(tokens);
      expect([cut.isWellFormed(), cut === text]).toEqual([true, tokensIn(text) <= tokens]);
    }),
    { seed: 20261220 },
  );
});
