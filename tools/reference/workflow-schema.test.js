import { validateWorkflowFile, workflowFileSchema } from '@warren/executor/workflow-file';
import { Ajv } from 'ajv';
import { parse } from 'yaml';
import { blocksIn, filesLike, read } from './test-support/markdown.js';

const ajv = new Ajv({ strictTypes: false, allErrors: true, code: { optimize: false } });
const accepts = ajv.compile(workflowFileSchema());
const errorsOf = (file) => (accepts(file) ? [] : accepts.errors);
const faultsOf = (file) => validateWorkflowFile(JSON.stringify(file)).faults;

const withFields = (fields) => ({ name: 'one', trigger: { type: 'manual' }, nodes: [], ...fields });
const withTrigger = (type, config) => withFields({ trigger: { type, config } });
const withNode = (type, config, more) => withFields({ nodes: [{ id: 'a', type, config, ...more }] });
const inLoop = ({ nodes }, id = 'each') => withNode('loop', { items: [1] }, { id, nodes });
const withForm = (config) => withTrigger('form', { enableCaptcha: false, ...config });
const url = 'https://example.com';
const mail = { host: 'example.com', from: 'a@example.com', to: 'b@example.com', subject: 'Hi', text: 'Hi' };

/** A block of the manual as a whole file, if it is a workflow or a part of one. */
function asFile(block) {
  if (Array.isArray(block)) return block[0].id && withFields({ nodes: block });
  if (block.trigger || block.schedules) return withFields(block);
  if (block.authentication) return withTrigger('rest-api', { endpointPath: '/a', ...block });
  return block.validationRules && withForm(block);
}

it('takes every example, and every sample of the manual', () => {
  const examples = filesLike('examples/**/*.yaml').filter((file) => !file.includes('manifest'));
  const samples = filesLike('README.md', 'docs/*.md').flatMap((page) =>
    blocksIn(read(page), 'yaml').map((block) => [page, asFile(parse(block))]),
  );
  const files = [...examples.map((file) => [file, parse(read(file))]), ...samples.filter(([, file]) => file)];
  expect(files.length).toBeGreaterThan(40);
  expect(files.flatMap(([place, file]) => errorsOf(file).map((error) => ({ place, ...error })))).toEqual([]);
});

it.each([
  ['a $schema key', withFields({ $schema: './.workflow.schema.json' })],
  ['a tool with defaults', withFields({ tool: true })],
  ['an empty config', withNode('fail', null)],
  ['no config', withTrigger('chat')],
  ['a template for a number', withNode('wait', { seconds: '{{ trigger.pause }}' })],
  ['a template for a choice', withNode('http-request', { url, method: '{% if trigger.a %}PUT{% endif %}' })],
  ['a template for a map', withNode('http-request', { url, headers: '{{ trigger.headers }}' })],
  ['a template deep inside', withNode('smtp', { ...mail, attachments: [{ content: 'a', encoding: '{{ vars.A }}' }] })],
  ['a number as text', withNode('wait', { seconds: '5' })],
  ['a choice in another case', withNode('http-request', { url, method: 'post' })],
  ['one value for a list', withTrigger('webhook', { generateSecret: true, httpMethod: 'put', allowedEvents: 'a' })],
  ['values with commas', withTrigger('multi-modal', { acceptedTypes: 'text, image' })],
  ["a required setting's other name", withNode('llm', { llm: 'main', prompt: 'Hi' })],
  ["a trigger setting's other name", withTrigger('sse', { url })],
  ['a short form of a map', withTrigger('chat', { authentication: 'api-key' })],
  ['an attachment as its URL', withNode('smtp', { ...mail, attachments: url })],
  ["a rule's other name", withForm({ fields: [{ name: 'a', type: 'select', allowedValues: ['b', 2] }] })],
  ["a field type's other name", withForm({ formFields: [{ name: 'a', type: 'checkbox' }] })],
  ['rules as JSON text', withForm({ validationRules: '{"a": {"required": true}}' })],
  ['a day for a worker', withNode('worker-job', { job: 'a' }, { timeoutSeconds: 86_400 })],
  ['a loop in a loop', inLoop(inLoop(withNode('set', { values: 1 })), 'outer')],
])('takes %s, as Warren does', (_, file) => {
  expect([errorsOf(file), faultsOf(file)]).toEqual([[], []]);
});

it.each([
  ['no trigger', withFields({ trigger: undefined }), ''],
  ['an unknown field', withFields({ steps: [] }), ''],
  ['an unknown trigger', withTrigger('cron'), '/trigger/type'],
  ["another trigger's setting", withTrigger('rss', { feedUrl: url, mailbox: 'INBOX' }), '/trigger/config'],
  ['a trigger without its settings', withTrigger('rest-api'), '/trigger'],
  ["a template for a trigger's number", withTrigger('chat', { maxHistoryLength: '{{ vars.A }}' }), '/maxHistoryLength'],
  ['an unknown field type', withForm({ formFields: [{ name: 'a', type: 'colour' }] }), '/formFields/0/type'],
  ['a schedule without a name', withFields({ schedules: [{ intervalMinutes: 5 }] }), '/schedules/0'],
  ['an unknown node', withNode('http', { url }), '/nodes/0/type'],
  ['a reserved id', withNode('fail', {}, { id: 'trigger' }), '/nodes/0/id'],
  ['a misspelt setting', withNode('http-request', { url, header: {} }), '/nodes/0/config'],
  ['a setting beside config', withNode('http-request', { url }, { method: 'POST' }), '/nodes/0'],
  ['a missing setting', withNode('llm', { prompt: 'Hi' }), '/nodes/0/config'],
  ['an unknown choice', withNode('http-request', { url, method: 'FETCH' }), '/config/method'],
  ['words for a number', withNode('wait', { seconds: 'five' }), '/config/seconds'],
  ['a number past its limit', withNode('fail', {}, { retry: { attempts: 101 } }), '/retry/attempts'],
  ['a day for a request', withNode('http-request', { url }, { timeoutSeconds: 86_400 }), '/timeoutSeconds'],
  ['a timeout for a wait', withNode('wait', { seconds: 1 }, { timeoutSeconds: 5 }), '/timeoutSeconds'],
  ['a loop without nodes', withNode('loop', { items: [] }), '/nodes/0'],
  ['nodes outside a loop', withNode('fail', {}, { nodes: [{ id: 'b', type: 'fail' }] }), '/nodes/0/nodes'],
  ['a slip two loops down', inLoop(inLoop(withNode('set', { value: 1 })), 'outer'), '/nodes/0/nodes/0/nodes/0/config'],
])('refuses %s, as Warren does', (_, file, place) => {
  expect(errorsOf(file).map(({ instancePath }) => instancePath)).toContainEqual(expect.stringMatching(`${place}$`));
  expect(faultsOf(file)).not.toEqual([]);
});
