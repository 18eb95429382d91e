import { Badge, Button, Group, Text } from '@mantine/core';
import { IconCpu, IconPlus } from '@tabler/icons-react';
import { type LlmConfig, llmConfigSchema } from '@warren/contracts';
import { useState } from 'react';
import { useCan, usePages } from '../../api/index.ts';
import { Empty, formatCount, Page, PagedTable } from '../../ui/index.ts';
import { useDeleteEntry } from '../catalogue.ts';
import { EntryActions } from '../entry-actions.tsx';
import { providers } from '../providers.ts';
import { LlmDialog } from './llm-dialog.tsx';

function Name({ config }: { config: LlmConfig }) {
  return (
    <Group gap="xs">
      <Text size="sm" fw={500}>
        {config.name}
      </Text>
      {config.passthrough && <Badge color="gray">Passthrough</Badge>}
      {config.logPrompts && <Badge color="yellow">Logs prompts</Badge>}
    </Group>
  );
}

function Model({ config }: { config: LlmConfig }) {
  return (
    <>
      <div className="mono">{config.model}</div>
      <Text size="xs" c="dimmed">
        {config.baseUrl}
      </Text>
    </>
  );
}

export function LlmsScreen() {
  const pages = usePages('/llm-configs', llmConfigSchema);
  const canWrite = useCan('ai-gateway:write');
  const [editing, setEditing] = useState<{ config?: LlmConfig }>();
  const askToDelete = useDeleteEntry('/llm-configs', 'Workflows, apps and keys that call it by name will fail.');
  return (
    <Page
      title="LLM configurations"
      description="Each joins a model, its provider and a credential, under a name that teams, workflows and apps use."
      actions={
        canWrite && (
          <Button leftSection={<IconPlus size={16} />} onClick={() => setEditing({})}>
            New configuration
          </Button>
        )
      }
    >
      <PagedTable
        label="LLM configurations"
        pages={pages}
        rowKey={({ name }) => name}
        columns={[
          { header: 'Name', cell: (config) => <Name config={config} /> },
          {
            header: 'Provider',
            cell: ({ provider }) => <Badge color={providers[provider].color}>{providers[provider].label}</Badge>,
          },
          { header: 'Model', cell: (config) => <Model config={config} /> },
          { header: 'Credential', cell: ({ credential }) => <span className="mono">{credential ?? '–'}</span> },
          { header: 'Fallbacks', cell: ({ fallbacks }) => fallbacks.join(', ') || '–' },
          { header: 'Context window', align: 'right', cell: ({ contextWindow }) => formatCount(contextWindow) },
          canWrite && {
            header: 'Actions',
            hideHeader: true,
            cell: (config) => (
              <EntryActions
                name={config.name}
                onEdit={() => setEditing({ config })}
                onDelete={() => askToDelete(config.name)}
              />
            ),
          },
        ]}
        empty={
          <Empty icon={IconCpu} title="No LLM configurations yet">
            Add a model of OpenAI, Anthropic or Gemini, or of any server that speaks OpenAI&apos;s API.
          </Empty>
        }
      />
      {editing && <LlmDialog config={editing.config} onClose={() => setEditing(undefined)} />}
    </Page>
  );
}
