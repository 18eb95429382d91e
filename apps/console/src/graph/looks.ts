import {
  type Icon,
  IconAlertTriangle,
  IconApi,
  IconArrowBackUp,
  IconArrowsSplit,
  IconBinaryTree2,
  IconBraces,
  IconBroadcast,
  IconCircleX,
  IconClock,
  IconCode,
  IconCpu,
  IconDatabase,
  IconFolder,
  IconForms,
  IconHandClick,
  IconHourglass,
  IconLeaf,
  IconListSearch,
  IconMail,
  IconMessage,
  IconPhoto,
  IconQuestionMark,
  IconRefresh,
  IconRepeat,
  IconRobot,
  IconRoute,
  IconRss,
  IconSend,
  IconSparkles,
  IconStack2,
  IconUserCheck,
  IconVector,
  IconWebhook,
  IconWorld,
} from '@tabler/icons-react';

export const groupColors = { Triggers: 'teal', Data: 'blue', Flow: 'orange', Integrations: 'cyan', AI: 'grape' };
export type Group = keyof typeof groupColors;

const looks: Record<Group, Record<string, [label: string, icon: Icon]>> = {
  Triggers: {
    webhook: ['Webhook', IconWebhook],
    schedule: ['Cron Schedule', IconClock],
    'rest-api': ['REST API', IconApi],
    manual: ['Manual', IconHandClick],
    form: ['Form', IconForms],
    chat: ['Chat', IconMessage],
    'multi-modal': ['Multi-modal', IconPhoto],
    email: ['Email', IconMail],
    rss: ['RSS feed', IconRss],
    file: ['File', IconFolder],
    sse: ['Event stream', IconBroadcast],
    queue: ['Queue', IconStack2],
    error: ['Error', IconAlertTriangle],
  },
  Data: {
    set: ['Set', IconBraces],
    code: ['Code', IconCode],
    'http-request': ['HTTP request', IconWorld],
    'webhook-response': ['Response', IconArrowBackUp],
  },
  Flow: {
    conditional: ['Conditional', IconArrowsSplit],
    'switch-case': ['Switch', IconRoute],
    loop: ['Loop', IconRepeat],
    wait: ['Wait', IconHourglass],
    approval: ['Approval', IconUserCheck],
    'sub-workflow': ['Sub-workflow', IconBinaryTree2],
    'retry-run': ['Retry run', IconRefresh],
    fail: ['Fail', IconCircleX],
  },
  Integrations: {
    smtp: ['Send mail', IconSend],
    postgres: ['PostgreSQL', IconDatabase],
    mongodb: ['MongoDB', IconLeaf],
    rabbitmq: ['RabbitMQ', IconStack2],
    'worker-job': ['Worker job', IconCpu],
  },
  AI: {
    llm: ['LLM', IconSparkles],
    agent: ['Agent', IconRobot],
    'entity-extraction': ['Extract entities', IconListSearch],
    embeddings: ['Embeddings', IconVector],
  },
};

export interface Look {
  label: string;
  icon: Icon;
  group: Group;
  /** Its place in the palette. */
  order: number;
}

const byType = new Map<string, Look>();
for (const group of Object.keys(looks) as Group[]) {
  for (const [type, [label, icon]] of Object.entries(looks[group])) {
    byType.set(type, { label, icon, group, order: byType.size });
  }
}

export const lookOf = (type: string): Look =>
  byType.get(type) ?? { label: type || 'No type', icon: IconQuestionMark, group: 'Integrations', order: byType.size };
