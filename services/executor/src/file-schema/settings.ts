import { triggerConfigSchemas, type TriggerType } from '@warren/contracts';
import { nodeTypes } from '../nodes/catalogue.ts';
import type { NodeType } from '../nodes/node-type.ts';
import { otherSettingNames } from '../workflow-file/check-trigger.ts';
import { DEFAULT_TIMEOUT_SECONDS, entrySchema, LONGEST_TIMEOUT_SECONDS } from '../workflow-file/node-entry.ts';
import { writtenSchema } from './written-schema.ts';

const TRIGGER_SUMMARIES: Record<TriggerType, string> = {
  manual: 'Starts a run only when it is asked to.',
  schedule: 'Starts a run for each slot of a calendar.',
  webhook: 'Starts a run for each signed delivery.',
  'rest-api': 'Starts a run for each call to a path of your choice. The caller waits for the reply.',
  error: "Starts a run for each of another workflow's failures.",
  form: 'Starts a run for each submission of a generated page.',
  chat: "Starts a run for each message, with its session's history.",
  'multi-modal': 'Starts a run for each request that holds text, images, audio or files.',
  email: 'Starts a run for new mail in an IMAP mailbox.',
  rss: 'Starts a run for new items of a feed.',
  file: 'Starts a run for changes in a folder.',
  sse: 'Starts a run for each server-sent event.',
  queue: 'Starts a run for each message of a RabbitMQ queue.',
};

function describeTrigger(type: TriggerType) {
  const config = writtenSchema(triggerConfigSchemas[type]);
  const has = (name: string) => Object.hasOwn(config.properties ?? {}, name);
  const otherNames = Object.fromEntries([...otherSettingNames].filter(([other, own]) => has(own) && !has(other)));
  return { type, summary: TRIGGER_SUMMARIES[type], config: { ...config, otherNames } };
}

const describeNode = (node: NodeType) => ({
  type: node.type,
  summary: node.summary,
  output: node.output,
  ports: node.ports?.({}) ?? [],
  hasBody: node.hasBody ?? false,
  literals: node.literals ?? [],
  timeout: node.isOpenEnded
    ? undefined
    : {
        default: node.defaultTimeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS,
        maximum: node.longestTimeoutSeconds ?? LONGEST_TIMEOUT_SECONDS,
      },
  config: writtenSchema(node.config),
});
export type NodeSettings = ReturnType<typeof describeNode>;

/** What both the editors' schema and the reference in the manual are made from. */
export const describeSettings = () => ({
  triggers: (Object.keys(TRIGGER_SUMMARIES) as TriggerType[]).map(describeTrigger),
  nodes: [...nodeTypes.values()].map(describeNode),
  everyNode: writtenSchema(entrySchema),
});
