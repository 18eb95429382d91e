import { historyOf, recorded, redone, undone } from './history.ts';

it('undoes typing in one field as one step, until a pause or another field', () => {
  const typed = [
    ['a', 'url', 0],
    ['ab', 'url', 100],
    ['abc', 'url', 5000],
    ['abcd', 'body', 5100],
  ].reduce((history, [source, field, at]) => recorded(history, source, { field, at }), historyOf(''));
  expect(typed.past).toEqual(['', 'ab', 'abc']);
  expect(redone(undone(undone(typed))).source).toBe('abc');
  expect(recorded(undone(typed), 'x')).toMatchObject({ past: ['', 'ab', 'abc'], future: [] });
  expect(undone(historyOf('only')).source).toBe('only');
});
