import { chat, completions } from './endpoints.ts';

const long = 'x'.repeat(30_000);
const tokensIn = (message) => chat.demandOf({ messages: [{ role: 'user', ...message }] }).promptTokens;

it.each([
  ['content', { content: long }],
  ['a text part', { content: [{ type: 'text', text: long }] }],
  ['a refusal', { content: [{ type: 'refusal', refusal: long }] }],
  ['reasoning', { reasoning_content: long }],
  ['a name', { name: long }],
  ['a tool call', { tool_calls: [{ function: { arguments: long } }] }],
])('counts the text of %s', (_, message) => {
  expect(tokensIn(message)).toBeGreaterThan(10_000);
});

it('gives an attachment one price, whatever its size and its other fields', () => {
  expect(tokensIn({ content: [{ type: 'image_url', image_url: { url: long }, text: '' }] })).toBe(1604);
});

it("counts a completion's suffix", () => {
  expect(completions.demandOf({ prompt: 'abc', suffix: long }).promptTokens).toBeGreaterThan(10_000);
});
