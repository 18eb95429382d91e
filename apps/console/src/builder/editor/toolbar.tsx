import { ActionIcon, Group, SegmentedControl, Tooltip } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconArrowBackUp, IconArrowForwardUp } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import classes from './editor.module.css';
import type { Draft } from './use-draft.ts';

export type View = 'Canvas' | 'YAML';

interface ToolbarProps {
  draft: Draft;
  view: View;
  onView: (view: View) => void;
  readOnly: boolean;
  children: ReactNode;
}

export function Toolbar({ draft: { undo, redo }, view, onView, readOnly, children }: ToolbarProps) {
  useHotkeys([
    ['mod+Z', () => undo?.()],
    ['mod+shift+Z', () => redo?.()],
    ['mod+Y', () => redo?.()],
  ]);
  const steps = [
    { label: 'Undo', Icon: IconArrowBackUp, step: undo },
    { label: 'Redo', Icon: IconArrowForwardUp, step: redo },
  ];
  return (
    <Group className={classes.toolbar} gap={4} wrap="nowrap">
      <SegmentedControl<View>
        aria-label="View"
        size="xs"
        mr={6}
        data={['Canvas', 'YAML']}
        value={view}
        onChange={onView}
      />
      {!readOnly &&
        steps.map(({ label, Icon, step }) => (
          <Tooltip key={label} label={label}>
            <ActionIcon aria-label={label} disabled={!step} onClick={step} bg={step ? undefined : 'transparent'}>
              <Icon size={18} />
            </ActionIcon>
          </Tooltip>
        ))}
      <Group gap="xs" ml="auto" wrap="nowrap">
        {children}
      </Group>
    </Group>
  );
}
