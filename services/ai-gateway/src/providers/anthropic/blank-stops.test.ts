import { eventually } from '@warren/testing';
import { useRig, weather } from '../../upstream/test-support/rig.ts';

const { serve } = useRig();

describe.each(['whole', 'streamed'])('a stop sequence of white space, %s', (mode) => {
  it.each([
    [['\n'], ['One.\nTwo.'], 'One.', 'stop'],
    ['\n\n', ['One.\n', 'Two.\n', '\n', 'Three.'], 'One.\nTwo.', 'stop'],
    [['\t', '\n'], ['One.\nTwo.\t'], 'One.', 'stop'],
    [['\n\n', ''], ['One. ', 'Two.\n'], 'One. Two.\n', 'length'],
  ])('%j makes %j into %j', async (stop, text, content, finish_reason) => {
    const model = await serve('anthropic', [{ text, finish: 'length' }]);
    expect((await model[mode]({ stop })).choices).toMatchObject([{ message: { content }, finish_reason }]);
    expect(model.sent()).not.toHaveProperty('stop_sequences');
  });

  it('leaves the others to Anthropic, and drops the calls that come after it', async () => {
    const model = await serve('anthropic', [{ text: 'One.\n', toolCalls: [{ name: 'weather' }] }]);
    const [{ message, finish_reason }] = (await model[mode]({ stop: ['\n', 'END'], tools: [weather] })).choices;
    expect([message.content, message.tool_calls, finish_reason]).toEqual(['One.', undefined, 'stop']);
    expect(model.sent().stop_sequences).toEqual(['END']);
  });

  it('is refused before the call if it is very long', async () => {
    const model = await serve('anthropic');
    await expect(model[mode]({ stop: ' '.repeat(257) })).rejects.toMatchObject({ status: 400, param: 'stop' });
    expect(model.requests).toEqual([]);
  });
});

it('hangs up on a stream that has reached such a sequence', async () => {
  const model = await serve('anthropic', [{ text: 'One.\n Two. Three. Four.', stall: 5 }]);
  expect((await model.streamed({ stop: '\n' })).choices[0].message.content).toBe('One.');
  await eventually(() => expect(model.requests[0].aborted).toBe(true));
});
