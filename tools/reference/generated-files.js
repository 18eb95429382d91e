import { describeSettings, workflowFileSchema } from '@warren/executor/workflow-file';
import { code, settingsTable } from './settings-table.js';

const NOTICE = '<!-- Made from the schemas by `npm run docs`. Edit those, and not this page. -->';

const TRIGGER_PAGES = {
  manual: 'workflows.md#triggers',
  schedule: 'schedules.md',
  webhook: 'webhooks.md',
  'rest-api': 'rest-triggers.md#rest',
  error: 'runs.md#error-workflows',
  form: 'forms.md',
  chat: 'rest-triggers.md#chat',
  'multi-modal': 'rest-triggers.md#multi-modal-input',
  email: 'listeners.md#email',
  rss: 'listeners.md#rss-and-atom',
  file: 'listeners.md#files',
  sse: 'listeners.md#server-sent-events',
  queue: 'listeners.md#queues',
};

/** The other types have a heading in nodes.md. */
const NODES_BY_PAGE = {
  'ai.md': ['llm', 'embeddings', 'entity-extraction', 'agent'],
  'workers.md': ['worker-job'],
};
/** Their settings say it all, so no page has a heading for them. */
const PLAIN_NODES = ['set', 'wait', 'fail', 'embeddings'];

const AS_FOR_REST = 'As for [`rest-api`](#rest-api).';
const RULES = 'They are the keys of a field from `required` to `message`.';
/** Settings whose own keys are listed elsewhere, or are not for people to write. */
const OPAQUE = {
  chat: { authentication: AS_FOR_REST, rateLimit: AS_FOR_REST },
  'multi-modal': { authentication: AS_FOR_REST, rateLimit: AS_FOR_REST },
  'rest-api': { 'rateLimit.perKey': '' },
  form: { 'formFields[].validation': RULES, validationRules: RULES },
  file: { previousState: '' },
  llm: { messages: '' },
};

const page = (...blocks) => `${[NOTICE, ...blocks.flat()].join('\n\n')}\n`;
const contents = (types) => types.map(({ type }) => `[${code(type)}](#${type})`).join(', ');

function triggerSection({ type, summary, config }) {
  if (!TRIGGER_PAGES[type]) throw new Error(`Name the page of the ${type} trigger in TRIGGER_PAGES.`);
  return [`## ${type}`, `${summary} See [how it works](${TRIGGER_PAGES[type]}).`, settingsTable(config, OPAQUE[type])];
}

function nodeSection({ type, summary, output, ports, timeout, config }, usualTimeout) {
  const guide = Object.keys(NODES_BY_PAGE).find((name) => NODES_BY_PAGE[name].includes(type)) ?? 'nodes.md';
  const timing = (limit) => (limit ? `${limit.default} seconds, and up to ${limit.maximum}.` : 'None.');
  const facts = [
    `- Output: ${output}`,
    ports.length > 0 && `- Ports: ${ports.map(code).join(', ')}.`,
    timing(timeout) !== timing(usualTimeout) && `- Timeout: ${timing(timeout)}`,
  ];
  return [
    `## ${type}`,
    PLAIN_NODES.includes(type) ? summary : `${summary} See [how it works](${guide}#${type}).`,
    settingsTable(config, OPAQUE[type]),
    facts.filter(Boolean).join('\n'),
  ];
}

/** The text of each file that is made from the schemas, by its path from the root. */
export function generatedFiles() {
  const { triggers, nodes, everyNode } = describeSettings();
  const usualTimeout = nodes.find(({ type }) => type === 'http-request').timeout;
  return {
    'schema/workflow.schema.json': `${JSON.stringify(workflowFileSchema(), null, 2)}\n`,
    'docs/trigger-reference.md': page(
      '# Trigger reference',
      "The settings under a [trigger's](workflows.md#triggers) `config`. Free text in them may use `{{ secrets.NAME }}` and\n" +
        "`{{ vars.NAME }}`, unless the trigger's page says otherwise.",
      contents(triggers),
      ...triggers.map(triggerSection),
    ),
    'docs/node-reference.md': page(
      '# Node reference',
      "The settings under a node's `config`. Any of them may be a [template](workflows.md#templates), except `addon`, the\n" +
        '`code` of a `code` node and the `query` of a `postgres` node.',
      contents(nodes),
      '## Every node',
      `These stand beside \`config\`. Every node has an \`error\` port, and a timeout of ${usualTimeout.default} seconds unless its\n` +
        'section says otherwise.',
      settingsTable(everyNode, { timeoutSeconds: 'A type may have another limit, or no timeout.' }),
      ...nodes.map((node) => nodeSection(node, usualTimeout)),
    ),
  };
}
