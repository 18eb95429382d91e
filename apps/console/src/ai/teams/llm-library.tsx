import { Button, Paper, Stack, Text, Title } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import type { LlmConfig } from '@warren/contracts';
import { use } from 'react';
import classes from './builder.module.css';
import { DRAGGED_LLM, EditingContext } from './editing.ts';
import { AssignMenu, LlmFace } from './llm-card.tsx';

export function LlmLibrary({ configs, onAdd }: { configs: LlmConfig[]; onAdd: () => void }) {
  const isEditable = use(EditingContext) !== undefined;
  const hint = isEditable
    ? 'Drag one onto the team for its default, onto an agent for an override, or onto the canvas.'
    : 'The models of your organisation.';
  return (
    <Paper withBorder component="aside" aria-label="LLM Library" p="sm" className={classes.library} tabIndex={0}>
      <Title order={2}>LLM Library</Title>
      <Text size="xs" c="dimmed">
        {configs.length > 0 ? hint : 'There are no LLM configurations yet.'}
      </Text>
      <Stack component="ul" gap="xs" p={0} my="sm">
        {configs.map((config) => (
          <li
            key={config.name}
            className={classes.card}
            draggable={isEditable}
            onDragStart={({ dataTransfer }) => dataTransfer.setData(DRAGGED_LLM, config.name)}
          >
            <LlmFace config={config} />
            <AssignMenu llm={config.name} />
          </li>
        ))}
      </Stack>
      {isEditable && (
        <Button fullWidth size="xs" variant="default" leftSection={<IconPlus size={14} />} onClick={onAdd}>
          New configuration
        </Button>
      )}
    </Paper>
  );
}
