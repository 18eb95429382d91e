import { Button, Stack, Text } from '@mantine/core';
import { type LoggedPrompt, loggedPromptSchema } from '@warren/contracts';
import { useState } from 'react';
import { api, useAction, usePages } from '../../api/index.ts';
import { confirm, Empty, PagedTable, Section, Time } from '../../ui/index.ts';
import { LogText } from '../../ui/log-view.tsx';
import { ViewDialog } from '../../ui/view-dialog.tsx';

export function PromptLog() {
  const pages = usePages('/usage/prompts', loggedPromptSchema, { query: { limit: 10 } });
  const [shown, setShown] = useState<LoggedPrompt>();
  const erase = useAction(() => api.delete('/usage/prompts'), { done: 'The prompt log is erased.' });
  const askToErase = () =>
    confirm({
      title: 'Erase the prompt log?',
      message: 'Every logged prompt and reply of your organisation is deleted. The figures stay.',
      action: 'Erase',
      onConfirm: () => erase.mutate(),
    });
  return (
    <Section
      plain
      title="Prompt log"
      actions={
        Boolean(pages.result.data?.items.length) && (
          <Button size="xs" variant="default" onClick={askToErase}>
            Erase the log
          </Button>
        )
      }
    >
      <PagedTable
        label="Prompt log"
        pages={pages}
        rowKey={({ id }) => id}
        columns={[
          { header: 'When', cell: ({ at }) => <Time at={at} /> },
          { header: 'Model', cell: ({ model }) => model },
          {
            header: 'Reply',
            cell: ({ reply }) => (
              <Text size="sm" lineClamp={1}>
                {reply.slice(0, 200)}
              </Text>
            ),
          },
          {
            header: 'Actions',
            hideHeader: true,
            align: 'right',
            cell: (prompt) => (
              <Button size="compact-xs" variant="default" onClick={() => setShown(prompt)}>
                Read
              </Button>
            ),
          },
        ]}
        empty={<Empty title="No prompts are logged">An owner can turn the log on for an LLM configuration.</Empty>}
      />
      {shown && (
        <ViewDialog size="xl" title={`A call to ${shown.model}`} onClose={() => setShown(undefined)}>
          <Stack gap="xs">
            {shown.truncated && <Text size="sm">It was too long to keep whole.</Text>}
            <Text size="sm" fw={500}>
              Request
            </Text>
            <LogText label="Request" text={shown.request} />
            <Text size="sm" fw={500}>
              Reply
            </Text>
            <LogText label="Reply" text={shown.reply} />
          </Stack>
        </ViewDialog>
      )}
    </Section>
  );
}
