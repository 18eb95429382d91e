import { complete, lastValueOf } from './completion.ts';

const scope = {
  trigger: {
    body: { total: 9007199254740993n, lines: [{ sku: 'a' }] },
    headers: { 'content-type': 'x', 'a b': { c: 1 } },
  },
  order: undefined,
};
const vocabulary = { scope, stores: { secrets: ['ERP_TOKEN', 'TOKEN'], vars: [] }, hasFilters: true };

/** `^` is the caret, before and after. */
const offered = (typed, given = vocabulary) =>
  complete(typed.replace('^', ''), typed.indexOf('^'), given).map(
    ({ text, caret }) => `${text.slice(0, caret)}^${text.slice(caret)}`,
  );

it.each([
  ['{{^', ['{{ trigger^ }}', '{{ order^ }}', '{{ secrets.^ }}', '{{ vars.^ }}']],
  ['Hi {{ trigger.bo^ }}!', ['Hi {{ trigger.body^ }}!']],
  ['{{ trigger.b^ody.total }}', ['{{ trigger.body^.total }}']],
  ['{{ ord^, {{ a }}', ['{{ order^ }}, {{ a }}']],
  ['{{ secrets.tok^ }}', ['{{ secrets.TOKEN^ }}', '{{ secrets.ERP_TOKEN^ }}']],
  ['{{ trigger.headers.^ }}', ['{{ trigger.headers.content-type^ }}', '{{ trigger.headers["a b"]^ }}']],
  ['{{ trigger.headers["a b"].^ }}', ['{{ trigger.headers["a b"].c^ }}']],
  ['{{ trigger.body.lines[0].^ }}', ['{{ trigger.body.lines[0].sku^ }}']],
  ['{{ trigger.body.lines.first.^ }}', ['{{ trigger.body.lines.first.sku^ }}']],
  ['{{ order |upc^ }}', ['{{ order | upcase^ }}']],
  ['{{ order | append: "}}" | append: ord^ }}', ['{{ order | append: "}}" | append: order^ }}']],
  ['{% if ord^', ['{% if order^ %}']],
])('completes %s', (typed, expected) => expect(offered(typed)).toEqual(expected));

it.each(['ord^', '{{ order }} ord^', '{{ order ^}}', '{{ " ord^', '{{ order.^', '{{ trigger.constructor.^', '{% ord^'])(
  'offers nothing for %s',
  (typed) => expect(offered(typed)).toEqual([]),
);

it('offers a trigger no filter, and cuts a long list short', () => {
  expect(offered('{{ vars.A | ^', { ...vocabulary, hasFilters: false })).toEqual([]);
  const wide = Object.fromEntries(Array.from({ length: 1000 }, (_, at) => [`k${at}`, at]));
  expect(offered('{{ wide.^', { ...vocabulary, scope: { wide } })).toHaveLength(50);
});

it("gives the last run's value of a plain name alone", () => {
  const texts = [' {{ trigger.body.total }}', '{{trigger.body.lines.size}}', '{{ trigger.body.total | plus: 1 }}'];
  expect(texts.map((text) => lastValueOf(text, scope))).toEqual([9007199254740993n, 1, undefined]);
});
