import { Group, Paper, SimpleGrid, Text, ThemeIcon } from '@mantine/core';
import { IconApi, IconClock, IconForms, IconMessages, IconPlayerPlay, IconWebhook } from '@tabler/icons-react';
import { Link } from 'react-router';
import { paths } from '../shell/paths.ts';
import classes from './examples.module.css';

const sources = import.meta.glob<string>('./*.yaml', {
  base: '../../../../examples',
  query: '?raw',
  import: 'default',
  eager: true,
});

const EXAMPLES = [
  ['hello', 'Hello, world', IconPlayerPlay, 'The smallest workflow. Run it by hand, with nothing to set up.'],
  ['quote', 'A REST endpoint', IconApi, 'Checks its input, works out a price and answers the caller.'],
  ['github-to-chat', 'GitHub to chat', IconWebhook, 'Posts pushes and issues to a chat. Needs the secret CHAT_URL.'],
  ['morning-report', 'A morning report', IconClock, 'Posts to a chat on each working day. Needs the secret CHAT_URL.'],
  ['support-form', 'A support form', IconForms, 'A model turns free text into fields. Needs an LLM named main.'],
  [
    'assistant',
    'A chat assistant',
    IconMessages,
    'Answers with a workflow as its tool. Needs an agent named assistant.',
  ],
] as const;

export function Examples() {
  return (
    <SimpleGrid type="container" cols={{ base: 1, '480px': 2, '760px': 3 }}>
      {EXAMPLES.map(([file, title, Picture, summary]) => (
        <Paper
          key={file}
          component={Link}
          to={paths.newWorkflow}
          state={{ source: sources[`./${file}.yaml`] }}
          withBorder
          p="md"
          className={classes.example}
        >
          <Group gap="sm" mb="xs">
            <ThemeIcon variant="light" size={32}>
              <Picture size={18} aria-hidden />
            </ThemeIcon>
            <Text fw={600}>{title}</Text>
          </Group>
          <Text size="sm" c="dimmed">
            {summary}
          </Text>
        </Paper>
      ))}
    </SimpleGrid>
  );
}
