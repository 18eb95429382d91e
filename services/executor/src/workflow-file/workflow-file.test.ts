import { validateWorkflowFile } from './index.ts';

const head = 'name: sample\ntrigger: { type: manual }\nnodes:\n';
const faultsOf = (source) => validateWorkflowFile(source).faults;
const ofNodes = (...nodes) => faultsOf(head + nodes.map((node) => `  - { ${node} }\n`).join(''));
const set = (id, more = '', value = '1') => `id: ${id}, type: set, config: { values: ${value} }, ${more}`;

const faulty = `name: faulty
trigger:
  type: webhook
  config: { provider: gitlab, secret: 12345, maxBodySzie: 5 }
nodes:
  - id: fetch
    type: http-reqest
  - id: large
    type: conditional
    config: { if: "{{ later.total > 1 }}" }
  - id: later
    type: wait
    after: large.ture
    retyr: { attempts: 2 }
    config: { seconds: soon }
`;

it('reports every fault at once, each with its line, field and fix', () => {
  expect(faultsOf(faulty).map(({ line, field, message, fix }) => [line, field, message, fix])).toEqual([
    [4, 'trigger.config.provider', 'Must be one of: generic, github, stripe, slack.', undefined],
    [4, 'trigger.config.secret', 'Must be text.', 'Put it in quotes.'],
    [4, 'trigger.config.maxBodySzie', 'Unknown setting "maxBodySzie".', 'Did you mean "maxBodySize"?'],
    [7, 'nodes[0].type', 'Unknown node type "http-reqest".', 'Did you mean "http-request"?'],
    [10, 'nodes[1].config.if', '"later" is not upstream of "large".', expect.stringContaining('after it')],
    [13, 'nodes[2].after', '"large" has no port "ture".', 'Did you mean "true"?'],
    [14, 'nodes[2].retyr', 'Unknown setting "retyr".', 'Did you mean "retry"?'],
    [15, 'nodes[2].config.seconds', 'Must be a number.', undefined],
  ]);
});

it.each([
  ['a BOM', `\uFEFF${faulty}`],
  ['CRLF', faulty.replaceAll('\n', '\r\n')],
  ['CR', faulty.replaceAll('\n', '\r')],
])('reads a file with %s like the clean one', (_, source) => {
  expect(faultsOf(source)).toEqual(faultsOf(faulty));
});

it('reads JSON that is indented with tabs, types in any case, anchors and merges', () => {
  const nodes = [{ id: 'a', type: 'Set', config: { values: { text: '\ud83d\0' } } }];
  expect(faultsOf(JSON.stringify({ name: 'j', trigger: { type: 'MANUAL' }, nodes }, null, '\t'))).toEqual([]);
  expect(faultsOf(`${head}  - &a { id: a, type: wait, config: { seconds: 1 } }\n  - { <<: *a, id: b }`)).toEqual([]);
});

it.each([
  ['', 'The file is empty.'],
  ['- a list', 'This is not a workflow file.'],
  ['name: a\nnodes: []', 'exactly one trigger'],
  ['name: a\ntrigger: [{ type: manual }, { type: manual }]\nnodes: []', 'exactly one trigger'],
  ['name: a\ntrigger: { type: manual }\ntrigger: { type: manual }\nnodes: []', 'exactly one trigger'],
  ['name: a\ntriggers: [{ type: manual }]\nnodes: []', 'exactly one trigger'],
  [`${head}  - { id: hook, type: webhook }`, 'exactly one trigger'],
  ['name: a\ntrigger: { type: webhok }\nnodes: []', 'Unknown trigger type "webhok".'],
  ['name: a\ntrigger: { type: webhook, config: { secret: "{{ trigger.x }}" } }\nnodes: []', 'before any run'],
  ['name: a\ntrigger: { type: rest-api, config: { endpointPath: /api/v1/runs } }\nnodes: []', 'collides'],
  [
    'name: a\ntrigger: { type: rest-api, config: { endpointPath: /a/b, requestSchema: { pattern: "(?=a)" } } }\nnodes: []',
    'RE2',
  ],
  [
    'name: a\ntrigger: { type: rest-api, config: { endpointPath: /a/b, defaultQueryParameters: { k: "{{ secrets.K }}" } } }\nnodes: []',
    'Cannot use a secret',
  ],
  [`name: ${'n'.repeat(201)}\ntrigger: { type: manual }\nnodes: []`, '200 characters'],
  [`${head}  []\n---\nname: b`, 'several documents'],
  [`${head}  - id: a\n    type: set\n    config:\n      values: {{ trigger.a }}`, 'unquoted {{ }}'],
  [`${head}  - { id: a, type: set, config: { values: .inf } }`, 'JSON has no such value'],
  [`${head}  - { id: a, type: set, config: { values: !!binary aGk= } }`, 'Unknown YAML tag'],
])('refuses faulty file %# for one reason, with a line', (source, message) => {
  expect(faultsOf(source)).toMatchObject([{ message: expect.stringContaining(message), line: expect.any(Number) }]);
});

it.each([
  [[set('a', 'after: c'), set('b'), set('c')], 'cycle: a → b → c → a'],
  [[set('a', 'after: a')], 'cycle: a → a'],
  [[set('a'), set('a', 'after: trigger')], 'Another node has the id "a"'],
  [[set('secrets')], 'has a meaning in templates'],
  [[set('a', 'after: nowhere')], 'no node "nowhere"'],
  [[set('a'), set('b', 'after: trigger', '"{{ a }}"')], '"a" is not upstream of "b"'],
  [[set('a', '', '"{{ triger.x }}"')], 'Unknown name "triger"'],
  [[set('a', '', '"{{ item }}"')], 'Unknown name "item"'],
  [[set('a', '', '"{{ secrets }}"')], 'named in full'],
  [[set('a', '', '"{{ secrets[trigger.name] }}"')], 'named in full'],
  [['id: a, type: conditional, config: { if: "{{ trigger.n }} > 1" }'], 'not a condition'],
  [[set('a', '', '"{{ trigger.a + 1 }}"')], 'expected'],
  [[set('a', '', '"{{ trigger.a trigger.b }}"')], 'not one expression'],
  [[set('a', '', '"{{ trigger.id == 9007199254740993 }}"')], 'would lose digits'],
  [[set('a', '', '"{{ trigger.a and trigger.b or trigger.c }}"')], 'from the right'],
  [[set('a', '', '"{{ (trigger.a and nope) or trigger.c }}"')], 'Unknown name "nope"'],
  [['id: a, type: wait, config: {}'], 'either `seconds` or `until`'],
  [['id: a, type: http-request, config: { url: "ftp://host" }'], 'http or https'],
  [['id: a, type: http-request, config: { url: "{{ trigger.u }}", heders: {} }'], 'Unknown setting "heders"'],
  [['id: a, type: switch-case, config: { value: 1, cases: [error] }'], 'is taken'],
  [['id: a, type: loop, config: { items: [] }'], 'Is required'],
  [[`id: a, type: loop, config: { items: [] }, nodes: [{ ${set('b')} }]`, set('c', '', '"{{ b }}"')], 'not upstream'],
])('refuses faulty nodes %#', (nodes, message) => {
  expect(ofNodes(...nodes)).toMatchObject([{ message: expect.stringContaining(message) }]);
});

it('never quotes the line of a syntax error, which may hold a secret', () => {
  const faults = faultsOf('name: a\ntrigger:\n  type: webhook\n  config:\n    secret: hunter2: x\n');
  expect(faults).toMatchObject([{ line: 5 }]);
  expect(JSON.stringify(faults)).not.toContain('hunter2');
});

const laughs = Array.from({ length: 9 }, (_, n) => `l${n + 1}: &l${n + 1} [${Array(9).fill(`*l${n}`).join()}]`);
const nestedLoops = [1, 2, 3, 4].reduce(
  (inner, n) => `id: l${n}, type: loop, config: { items: [] }, nodes: [{ ${inner} }]`,
  set('a'),
);

it.each([
  ['size', `${head}#${'x'.repeat(2 ** 20)}`, '1048576 bytes'],
  ['depth', `a: ${'['.repeat(150)}${']'.repeat(150)}`, '100 levels'],
  ['depth, by far', `a: ${'['.repeat(20_000)}${']'.repeat(20_000)}`, '100 levels'],
  ['aliases', `a: &a 1\nb: [${Array(101).fill('*a').join()}]`, 'limit of 100.'],
  ['alias expansion', `l0: &l0 laugh\n${laughs.join('\n')}`, 'Aliases expand'],
  ['nodes', head + Array.from({ length: 501 }, (_, n) => `  - { ${set(`n${n}`)} }\n`).join(''), 'limit of 500.'],
  ['nested loops', `${head}  - { ${nestedLoops} }`, 'limit of 3.'],
])('names the limit on %s', (_, source, limit) => {
  expect(faultsOf(source).map(({ message }) => message)).toContainEqual(expect.stringContaining(limit));
});

it('accepts a chain of as many nodes as the limit', () => {
  expect(ofNodes(...Array.from({ length: 500 }, (_, n) => set(`n${n}`, '', n ? '"{{ n0 }}"' : '1')))).toEqual([]);
});

const withTrigger = (type, config) =>
  validateWorkflowFile(JSON.stringify({ name: 'a', trigger: { type, config }, nodes: [] }));
const rest = (config) => withTrigger('rest-api', { endpointPath: '/a/b', ...config });

it('takes settings by their other names and labels', () => {
  const webhook = {
    provider: 'Generic HMAC',
    secret: 's',
    httpMethods: ['put'],
    requestValidation: { type: 'object' },
  };
  const api = {
    httpMethod: 'Any Method',
    authentication: 'api-key',
    defaultQueryParameters: '{"a":1}',
    rateLimiting: false,
  };
  expect([withTrigger('webhook', webhook).faults, rest(api).faults, faultsOf(`${head}  []\n---\n`)]).toEqual([
    [],
    [],
    [],
  ]);
});

it.each([
  [{ rateLimit: { perMinute: '10' } }, 'rateLimit.perMinute', 'Must be a number.'],
  [{ rateLimit: { perMinte: 10 } }, 'rateLimit.perMinte', 'Unknown setting'],
  [{ rateLimit: 10 }, 'rateLimit', 'Must be a map.'],
  [{ expectedInputs: [{ name: 'n', type: 'integer', default: 'x' }] }, 'expectedInputs[0].default', "input's type"],
])('names the faulty part of %j', (config, field, message) => {
  expect(rest(config).faults).toMatchObject([
    { field: `trigger.config.${field}`, message: expect.stringContaining(message) },
  ]);
});

it('warns of access rules that are not used', () => {
  expect(rest({ requireAuthentication: false, allowedRoles: ['admin'] }).warnings).toEqual([
    expect.stringContaining('Anyone'),
  ]);
});

it("takes a trigger's settings with acronyms and units, and refuses a form's faulty pattern", () => {
  const form = {
    enableCAPTCHA: false,
    maxFileSizeMB: 5,
    rateLimitPerHour: 20,
    fields: [{ name: 'a', type: 'text', pattern: '(?=a)' }],
  };
  expect(withTrigger('form', form).faults).toMatchObject([{ field: 'trigger.config.formFields[0].pattern' }]);
  expect(
    withTrigger('email', { IMAPHost: 'imap.example.com', useSSL: true, username: 'a', password: 'b' }).faults,
  ).toEqual([]);
  expect(withTrigger('sse', { sseEndpointURL: 'https://example.com', reconnectDelayMs: 100 }).faults).toEqual([]);
});
