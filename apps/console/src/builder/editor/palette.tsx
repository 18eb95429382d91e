import { Text, TextInput, UnstyledButton } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import type { NodeTypeInfo } from '@warren/contracts';
import { type KeyboardEvent, memo, useState } from 'react';
import { lookOf, TypeIcon } from '../../graph/index.ts';
import { DRAGGED_TYPE } from '../../graph/props.ts';
import classes from './editor.module.css';
import { triggerSchemas } from './node-types.ts';

/** These are shown at first. The other triggers are a search away, and in the trigger's own settings. */
const COMMON_TRIGGERS = ['webhook', 'schedule', 'rest-api', 'form'];

interface PaletteProps {
  types: readonly NodeTypeInfo[];
  onAdd: (type: string) => void;
}

/** The palette is one stop for Tab, or it would be dozens on the way to the canvas. */
function moveByArrows(event: KeyboardEvent<HTMLElement>) {
  if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
  event.preventDefault();
  const stops = [...event.currentTarget.querySelectorAll<HTMLElement>('input, button')];
  stops[stops.indexOf(event.target as HTMLElement) + (event.key === 'ArrowDown' ? 1 : -1)]?.focus();
}

export const Palette = memo(function Palette({ types, onAdd }: PaletteProps) {
  const [search, setSearch] = useState('');
  const wanted = search.trim().toLowerCase();
  const triggers = wanted === '' ? COMMON_TRIGGERS : [...triggerSchemas.keys()];
  const isNamed = ({ type, label }: { type: string; label: string }) =>
    `${type} ${label}`.toLowerCase().includes(wanted);
  const all = [...triggers.map((type) => ({ type, summary: 'A trigger, which starts runs.' })), ...types]
    .map(({ type, summary }) => ({ type, summary, ...lookOf(type) }))
    .sort((a, b) => a.order - b.order);
  const cards = all.some(isNamed)
    ? all.filter(isNamed)
    : all.filter(({ summary }) => summary.toLowerCase().includes(wanted));

  return (
    <section className={classes.palette} aria-label="Palette" onKeyDown={moveByArrows}>
      <TextInput
        m="xs"
        size="xs"
        type="search"
        aria-label="Search nodes"
        placeholder="Search nodes"
        leftSection={<IconSearch size={14} aria-hidden />}
        value={search}
        onChange={({ currentTarget }) => setSearch(currentTarget.value)}
        onKeyDown={({ key }) => key === 'Enter' && wanted !== '' && cards[0] && onAdd(cards[0].type)}
      />
      <div className={classes.scrolls}>
        {[...Map.groupBy(cards, ({ group }) => group)].map(([group, members]) => (
          <div key={group} role="group" aria-label={group} className={classes.group}>
            <Text size="xs" fw={600} c="dimmed" px={6} pb={2}>
              {group}
            </Text>
            {members.map(({ type, label, summary }) => (
              <UnstyledButton
                key={type}
                className={classes.choice}
                title={summary.replaceAll('`', '')}
                tabIndex={type === cards[0]?.type ? 0 : -1}
                draggable
                onDragStart={({ dataTransfer }) => dataTransfer.setData(DRAGGED_TYPE, type)}
                onClick={() => onAdd(type)}
              >
                <TypeIcon type={type} size={24} />
                {label}
              </UnstyledButton>
            ))}
          </div>
        ))}
        {cards.length === 0 && (
          <Text size="sm" c="dimmed" px="sm">
            Nothing matches. An HTTP request reaches any API.
          </Text>
        )}
      </div>
    </section>
  );
});
