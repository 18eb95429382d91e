import { ActionIcon, Button, Group, Tooltip } from '@mantine/core';
import { type Icon, IconPlus } from '@tabler/icons-react';
import type { Column } from '../ui/index.ts';

export function AddButton({ label, onClick }: { label: string; onClick: () => void }) {
  return (
    <Button leftSection={<IconPlus size={16} />} onClick={onClick}>
      {label}
    </Button>
  );
}

type RowAction = [label: string, icon: Icon, run: () => void];

/** The last column of a table. `false` leaves an action out. */
export function actionsColumn<Item>(actionsOf: (item: Item) => (RowAction | false)[]): Column<Item> {
  return {
    header: 'Actions',
    hideHeader: true,
    width: 1,
    cell: (item) => (
      <Group gap={2} justify="flex-end" wrap="nowrap">
        {actionsOf(item)
          .filter((action) => action !== false)
          .map(([label, Picture, run], at) => (
            <Tooltip key={at} label={label}>
              <ActionIcon aria-label={label} onClick={run}>
                <Picture size={16} />
              </ActionIcon>
            </Tooltip>
          ))}
      </Group>
    ),
  };
}
