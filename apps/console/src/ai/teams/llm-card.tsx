import { ActionIcon, Box, Menu, Text } from '@mantine/core';
import { IconLink } from '@tabler/icons-react';
import type { LlmConfig } from '@warren/contracts';
import { use } from 'react';
import { providers } from '../providers.ts';
import classes from './builder.module.css';
import { EditingContext } from './editing.ts';
import { nodeIdOf } from './team-graph.ts';

export function LlmFace({ config: { name, provider, model } }: { config: LlmConfig }) {
  const { label, color } = providers[provider];
  return (
    <>
      <Box className={classes.accent} bg={`${color}.6`} />
      <div className={classes.words}>
        <Text size="sm" fw={600} truncate title={name}>
          {name}
        </Text>
        <Text size="xs" c="dimmed" truncate title={model}>
          {label} · {model}
        </Text>
      </div>
    </>
  );
}

/** What dragging a card, or drawing a link from an unlinked node, does: for keyboards and touch screens. */
export function AssignMenu({ llm, looseId }: { llm: string; looseId?: string }) {
  const editing = use(EditingContext);
  if (!editing) return null;
  return (
    <Menu position="bottom-start" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <ActionIcon aria-label={`${looseId ? 'Link' : 'Assign'} ${llm}`}>
          <IconLink size={16} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown className={classes.menu}>
        {editing.assignees.map((to) => (
          <Menu.Item key={nodeIdOf(to)} onClick={() => editing.assign(to, llm, looseId)}>
            {to.kind === 'team' ? 'Set as the team default' : `Override for ${to.name}`}
          </Menu.Item>
        ))}
        {!looseId && <Menu.Item onClick={() => editing.place(llm)}>Place on the canvas</Menu.Item>}
      </Menu.Dropdown>
    </Menu>
  );
}
