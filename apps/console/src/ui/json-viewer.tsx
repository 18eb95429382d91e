import { ActionIcon, Group, Tooltip, UnstyledButton } from '@mantine/core';
import { IconChevronDown, IconChevronRight, IconDownload } from '@tabler/icons-react';
import { stringifyJson } from '@warren/contracts';
import { memo, useMemo, useState } from 'react';
import { CopyIcon } from './copy.tsx';
import { downloadText } from './download.ts';
import { formatCount } from './format.ts';
import classes from './json-viewer.module.css';

const ENTRIES_AT_ONCE = 100;
const CHARACTERS_AT_FIRST = 500;
const CHARACTERS_AT_ONCE = 20_000;
/** About how many rows are open at first. Each branch shares its allowance among its entries. */
const OPEN_ROWS = 200;

interface EntryProps {
  name?: string;
  value: unknown;
  allowance: number;
}

function LongText({ text }: { text: string }) {
  const [shown, setShown] = useState(CHARACTERS_AT_FIRST);
  return (
    <>
      <span className={classes.string}>&quot;{text.slice(0, shown)}&quot;</span>
      {text.length > shown && (
        <UnstyledButton className={classes.more} onClick={() => setShown(shown + CHARACTERS_AT_ONCE)}>
          Show more ({formatCount(text.length - shown)} characters left)
        </UnstyledButton>
      )}
    </>
  );
}

function Branch({ name, value, allowance }: EntryProps & { value: object }) {
  const keys = useMemo(() => (Array.isArray(value) ? undefined : Object.keys(value)), [value]);
  const size = keys?.length ?? (value as unknown[]).length;
  const [choice, setChoice] = useState<boolean>();
  const [shown, setShown] = useState(ENTRIES_AT_ONCE);
  const isOpen = choice ?? Math.min(size, ENTRIES_AT_ONCE) <= allowance;
  const visible = isOpen ? Array.from({ length: Math.min(size, shown) }, (_, at) => keys?.[at] ?? String(at)) : [];
  const Chevron = isOpen ? IconChevronDown : IconChevronRight;
  return (
    <div>
      <UnstyledButton className={classes.toggle} aria-expanded={isOpen} onClick={() => setChoice(!isOpen)}>
        <Chevron size={14} aria-hidden />
        <Name name={name} />
        <span className={classes.size}>
          {keys ? '{' : '['}
          {formatCount(size)} {keys ? 'field' : 'item'}
          {size === 1 ? '' : 's'}
          {keys ? '}' : ']'}
        </span>
      </UnstyledButton>
      <div className={classes.entries}>
        {visible.map((key) => (
          <Entry
            key={key}
            name={key}
            value={(value as Record<string, unknown>)[key]}
            allowance={allowance / Math.min(size, ENTRIES_AT_ONCE)}
          />
        ))}
        {isOpen && size > shown && (
          <UnstyledButton className={classes.more} onClick={() => setShown(shown + ENTRIES_AT_ONCE)}>
            Show more ({formatCount(size - shown)} left)
          </UnstyledButton>
        )}
      </div>
    </div>
  );
}

function Name({ name }: { name?: string }) {
  if (name === undefined) return null;
  return <span>{name.length > CHARACTERS_AT_FIRST ? `${name.slice(0, CHARACTERS_AT_FIRST)}…` : name}: </span>;
}

const Entry = memo(function Entry({ name, value, allowance }: EntryProps) {
  if (typeof value === 'object' && value !== null) return <Branch name={name} value={value} allowance={allowance} />;
  return (
    <div className={classes.leaf}>
      <Name name={name} />
      {typeof value === 'string' ? (
        <LongText text={value} />
      ) : (
        <span className={classes.literal}>{stringifyJson(value)}</span>
      )}
    </div>
  );
});

/** Renders only what is open, a hundred entries at a time, so the size of the value does not matter. */
export function JsonViewer({
  value,
  label,
  maxHeight = 420,
}: {
  value: unknown;
  label: string;
  maxHeight?: number | string;
}) {
  const text = () => stringifyJson(value, 2);
  return (
    <div className={classes.viewer}>
      <div className={classes.tree} style={{ maxHeight }} role="group" aria-label={label} tabIndex={0}>
        <Entry value={value} allowance={OPEN_ROWS} />
      </div>
      <Group gap={0} className={classes.tools}>
        <CopyIcon value={text} label={`Copy ${label}`} />
        <Tooltip label={`Download ${label}`}>
          <ActionIcon aria-label={`Download ${label}`} onClick={() => downloadText(`${label}.json`, text())}>
            <IconDownload size={16} />
          </ActionIcon>
        </Tooltip>
      </Group>
    </div>
  );
}
