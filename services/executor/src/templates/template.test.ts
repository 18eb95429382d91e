import { escapingMarkupValues } from './markup-template.ts';
import { compileSettings } from './settings-template.ts';
import { compileTemplate } from './template.ts';
import { guardingUrlValues } from './url-template.ts';

const data = {
  list: [1, 2],
  map: { a: 1 },
  rows: [{ a: 1 }, { a: '2.5' }],
  host: 'elsewhere/?',
  path: '/a/b',
  big: 9007199254740993n,
  text: 'a&b=c/d',
  none: null,
  headers: { 'content-type': 'text/plain' },
  trick: '{{ secrets.X }}',
  base: 'http://host',
  up: '..',
  html: '<b>"\n',
};
const scope = { t: data, secrets: { X: 'a/b' } };
const render = (text) => compileSettings({ value: text }, compileTemplate)(scope).value;

it.each([
  ['{{ t.list }}', [1, 2]],
  [' {{ t.list }} \n', [1, 2]],
  ['{{ t.map.a > 0 and t.list contains 2 }}', true],
  ['{{ t.none }}', null],
  ['{{ nil }}', null],
  ['{{ t.headers.content-type }} {{ t.headers["content-type"] }}', 'text/plain text/plain'],
  ['is {{ t.map }} {{ t.list }}{{ t.none }}', 'is {"a":1} [1,2]'],
  ['is {{ t.map | raw }}', 'is {"a":1}'],
  ['{{ t.trick }}', '{{ secrets.X }}'],
  ['x {{ t.trick }}', 'x {{ secrets.X }}'],
  ['{{ t.missing.deeper | default: 3 }}', 3],
  ['{% if t.missing %}a{% else %}b{% endif %}', 'b'],
  ['{% raw %}{{ as is }}{% endraw %}', '{{ as is }}'],
  ['{{ t.list | map: "nothing" }}', [null, null]],
  ['{{ "2030-01-31T23:30:00Z" | date: "%F %R" }}', '2030-01-31 23:30'],
  ['{{ 2.5 | times: "4" }}', 10],
  ['{{ 7 | divided_by: 2 }}', 3.5],
  ['{{ 2.567 | round: 2 }}', 2.57],
  ['{{ not 0 }} {{ not "" }} {{ t.list and 0 }}', 'true true false'],
  ['{{ t.map.size | default: "M" }} {{ t.list.size }}', 'M 2'],
  ['{{ "9" > "100" }}', false],
  ['{{ "b" > "a" }}', true],
  ['{{ t.none < 100 }}', false],
  ['{{ "5" == 5 and t.list contains "2" }}', true],
  ['{{ "007" == "7" }}', false],
  ['{{ (false and false) or true }}', true],
  ['{{ t.list | push: t.big | sum }}', 9007199254740996n],
  ['{{ t.rows | sum: "a" }}', 3.5],
  ['{{ t.rows | join: " " | append: t.list }}', '{"a":1} {"a":"2.5"}[1,2]'],
  ['{{ t.big }}', 9007199254740993n],
  ['id {{ t.big }}', 'id 9007199254740993'],
  ['{{ t.big | json }}', '9007199254740993'],
  ['{{ t.big | plus: 2 }}', 9007199254740995n],
  ['{{ 9007199254740991 | plus: 2 }}', 9007199254740993n],
  ['{{ t.big == "9007199254740993" }}', true],
  ['{{ t.big != "9007199254740992" }}', true],
])('renders %s', (text, value) => {
  expect(render(text)).toEqual(value);
});

it.each([
  ['{{ t.nmae }}', 'config.value: t.nmae is not defined.'],
  ['hello {{ t.map.b.c }}', 't.map.b is not defined.'],
  ['{{ t.constructor }}', 't.constructor is not defined.'],
  ['{{ t.text | times: 2 }}', 'times was given something that is not a number'],
  ['{{ 1 | divided_by: 0 }}', 'divided_by has no finite result'],
  ['{{ (1..999999999) }}', 'more than the limit of 33554432 bytes'],
  ['{% assign s = "xx" %}{% for i in (1..40) %}{% capture s %}{{ s }}{{ s }}{% endcapture %}{% endfor %}', 'limit'],
  ['{% assign n = (1..99999) %}{% for a in n %}{% for b in n %}{% endfor %}{% endfor %}', 'limit of'],
  ['{{ 1 | nosuch }}', 'undefined filter: nosuch'],
  ['{{ t.a', 'not closed'],
  ['{% include "/etc/hostname" %}', 'tag "include" not found'],
  ['{{ t.text > 100 }}', 'two numbers or two texts'],
  ['{{ t.rows | sum }}', 'sum was given something that is not a number'],
  ['{{ t.text | date: "%F" }}', 'date was given no date'],
  [`{% capture a %}{% for i in (1..4000) %}${'€'.repeat(50_000)}{% endfor %}{% endcapture %}`, 'limit of 33554432'],
  [`{{ t }}${'x'.repeat(100_000)}`, 'longer than the limit of 100000'],
])('refuses faulty template %#', (text, reason) => {
  expect(() => render(text)).toThrow(reason);
});

it('refuses a value that is only small because it is shared', () => {
  const copies = compileSettings({ all: Array(2000).fill('{{ t }}') }, compileTemplate);
  expect(() => copies({ t: 'x'.repeat(1e6) })).toThrow('larger than the limit of 16777216 bytes');
});

it.each([
  ['http://host/{{ t.text }}?q={{ t.text }}', 'http://host/a%26b%3Dc%2Fd?q=a%26b%3Dc%2Fd'],
  ['{{ t.base }}/x/{{ t.text | upcase }}', 'http://host/x/A%26B%3DC%2FD'],
  ['{{ t.base }}', 'http://host'],
  ['{{ t.base }}{{ t.path }}', 'http://host/a/b'],
  ['http://{{ t.map.a }}.host:{{ t.list[1] }}', 'http://1.host:2'],
  ['http://host?q={{ t.text | url_encode }}&up={{ t.up }}', 'http://host?q=a%26b%3Dc%2Fd&up=..'],
  ['http://host/{{ secrets.X }}/{{ t.text | raw }}', 'http://host/a/b/a&b=c/d'],
])('keeps each value of the URL %s in its place', (text, url) => {
  expect(render(guardingUrlValues(text))).toBe(url);
});

it.each([
  ['http://host/users/{{ t.up }}/x', "cannot be part of a URL's path"],
  ['http://host/users/{{ t.none }}', 'An empty value'],
  ['http://{{ t.host }}.shops.example/admin', "would change the URL's host"],
  ['http://host{{ t.map.a }}', "would change the URL's host"],
])('refuses a value that would lead %s elsewhere', (text, reason) => {
  expect(() => render(guardingUrlValues(text))).toThrow(reason);
});

it.each([
  ['<a title="{{ t.html }}">{{ t.map }}</a>', '<a title="&lt;b&gt;&#34;\n">{&#34;a&#34;:1}</a>'],
  ['{{ t.html | newline_to_br }}|{{ t.html | escape }}', '&lt;b&gt;&#34;<br />\n|&lt;b&gt;&#34;\n'],
  ['{% capture c %}<i>{{ t.html }}</i>{% endcapture %}{{ c }}{{ t.html | raw }}', '<i>&lt;b&gt;&#34;\n</i><b>"\n'],
])('escapes each value of the HTML %s once', (text, html) => {
  expect(render(escapingMarkupValues(text))).toBe(html);
});
