import { ActionIcon, Button, Menu } from '@mantine/core';
import { IconCheck, IconChevronDown, IconX } from '@tabler/icons-react';
import classes from './forms.module.css';
import type { Shape } from './shapes.ts';

interface FieldToolsProps {
  label: string;
  shape: Shape;
  offered: Shape[];
  onPick: (shape: Shape) => void;
  onRemove?: () => void;
}

export function FieldTools({ label, shape, offered, onPick, onRemove }: FieldToolsProps) {
  return (
    <div className={classes.tools}>
      {offered.length > 1 && (
        <Menu position="bottom-end" shadow="md" width={150} withInitialFocusPlaceholder={false}>
          <Menu.Target>
            <Button
              size="compact-xs"
              variant="subtle"
              color="gray"
              className={classes.kind}
              aria-label={`Kind of ${label}: ${shape.label}`}
              rightSection={<IconChevronDown size={12} aria-hidden />}
            >
              {shape.label}
            </Button>
          </Menu.Target>
          <Menu.Dropdown>
            {offered.map((each) => (
              <Menu.Item
                key={each.label}
                onClick={() => onPick(each)}
                rightSection={each.label === shape.label && <IconCheck size={14} aria-hidden />}
              >
                {each.label}
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
      )}
      {onRemove && (
        <ActionIcon size={24} aria-label={`Remove ${label}`} title="Remove" onClick={onRemove}>
          <IconX size={14} aria-hidden />
        </ActionIcon>
      )}
    </div>
  );
}
