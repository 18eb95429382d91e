import { Button, Text, TextInput } from '@mantine/core';
import { IconChevronDown, IconChevronUp, IconPlus } from '@tabler/icons-react';
import type { Json, JsonObject } from '@warren/contracts';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Path } from './changes.ts';
import { faultsAt } from './faults.ts';
import { Field } from './field.tsx';
import { type ControlProps, useForm } from './form-context.ts';
import classes from './forms.module.css';
import { labelOf, placeholderOf } from './labels.ts';
import { asList, asObject, childOf, type ShapeOf } from './shapes.ts';
import { useDraft } from './use-draft.ts';
import { blankOf, freeKey } from './values.ts';

interface RowsProps extends Pick<ControlProps, 'schema' | 'value' | 'label'> {
  action: string;
  onAdd: () => void;
  children: ReactNode[];
}

/** Rows, and a button that adds one and moves the focus to it. */
function Rows({ schema, value, label, action, onAdd, children }: RowsProps) {
  const { readOnly } = useForm();
  const frame = useRef<HTMLDivElement>(null);
  const awaited = useRef<number>(null);
  const usual = value === undefined ? placeholderOf(schema) : undefined;
  useEffect(() => {
    if (awaited.current !== children.length) return;
    awaited.current = null;
    const input = frame.current?.children[children.length - 1]?.querySelector<HTMLInputElement>('input, textarea');
    input?.focus();
    input?.select();
  }, [children.length]);

  function add() {
    awaited.current = children.length + 1;
    onAdd();
  }

  return (
    <div ref={frame} className={classes.rows} tabIndex={-1}>
      {children}
      {(usual !== undefined || (readOnly && children.length === 0)) && (
        <Text size="xs" c="dimmed">
          {usual ? `The default is ${usual}` : 'None'}
        </Text>
      )}
      {!readOnly && (
        <Button
          size="compact-xs"
          variant="light"
          aria-label={`${action}: ${label}`}
          leftSection={<IconPlus size={14} aria-hidden />}
          onClick={add}
        >
          {action}
        </Button>
      )}
    </div>
  );
}

export function ListControl({ shape: { item }, path, set, ...slot }: ControlProps & { shape: ShapeOf<'list'> }) {
  const { onChange } = useForm();
  const items = asList(slot.value);
  const add = () =>
    slot.value === undefined
      ? set([blankOf(item)])
      : onChange({ type: 'set', path: [...path, items.length], value: blankOf(item) });
  return (
    <Rows {...slot} action="Add item" onAdd={add}>
      {items.map((value, at) => (
        <Field key={at} is="item" schema={item} value={value} path={[...path, at]} label={`${slot.label} ${at + 1}`} />
      ))}
    </Rows>
  );
}

/** A name changes only once it is whole, since on the way it may be another entry's. */
function NameInput({ name, map, path }: { name: string; map: JsonObject; path: Path }) {
  const { onChange, readOnly } = useForm();
  const [draft, setDraft] = useDraft(name);
  const isTaken = draft !== name && Object.hasOwn(map, draft);
  const problem = isTaken ? 'Another entry has this name. Choose a new one.' : draft === '' && 'Give it a name.';
  const commit = () => draft !== name && !problem && onChange({ type: 'rename', path, key: draft });
  return (
    <TextInput
      size="xs"
      variant="filled"
      flex={1}
      classNames={{ input: 'mono' }}
      aria-label={`Name of ${name}`}
      spellCheck={false}
      autoComplete="off"
      value={draft}
      error={problem}
      readOnly={readOnly}
      onChange={({ currentTarget }) => setDraft(currentTarget.value)}
      onKeyDown={({ key }) => key === 'Enter' && commit()}
      onBlur={commit}
    />
  );
}

export function MapControl({ shape: { entry }, path, ...slot }: ControlProps & { shape: ShapeOf<'map'> }) {
  const { onChange } = useForm();
  const map = asObject(slot.value);
  const add = () => onChange({ type: 'set', path: [...path, freeKey(map)], value: blankOf(entry) });
  return (
    <Rows {...slot} action="Add entry" onAdd={add}>
      {Object.entries(map).map(([key, value], at) => (
        // By place, so that a row keeps the focus through a change of name.
        <Field
          key={at}
          is="entry"
          name={<NameInput name={key} map={map} path={[...path, key]} />}
          schema={entry}
          value={value}
          path={[...path, key]}
          label={`Value of ${key}`}
        />
      ))}
    </Rows>
  );
}

export function GroupControl({ shape, path, set, ...slot }: ControlProps & { shape: ShapeOf<'group'> }) {
  if (slot.value !== undefined) return <Settings shape={shape} value={slot.value} path={path} />;
  return (
    <Rows {...slot} action="Set up" onAdd={() => set(shape.tags)}>
      {[]}
    </Rows>
  );
}

/** A group with more optional settings than this shows only the usual ones at first. */
const FEW = 4;
const USUAL = new Set(
  `authentication body entities filter formFields formTitle headers httpMethod label method prompt provider queue
  requireAuthentication required secret system text to type url`.split(/\s+/),
);

/** The schema's keys, and then those that are written but unknown, which are shown so that they can be removed. */
export const keysOfGroup = ({ properties, tags }: ShapeOf<'group'>, value: Json | undefined): string[] => [
  ...new Set([...properties.keys(), ...Object.keys(asObject(value)).filter((key) => !Object.hasOwn(tags, key))]),
];

interface SettingsProps {
  shape: ShapeOf<'group'>;
  value: Json | undefined;
  path: Path;
  upFront?: readonly string[];
}

export function Settings({ shape, value, path, upFront }: SettingsProps) {
  const { faults } = useForm();
  const { properties, required } = shape;
  const keys = keysOfGroup(shape, value);
  const matters = (key: string) => childOf(value, key) !== undefined || faultsAt(faults, [...path, key]).length > 0;
  const [isOpen, setOpen] = useState(false);
  // Settled once, so that no field moves while it is being filled in.
  const [first] = useState(() => {
    const isUsual = (key: string) =>
      upFront?.includes(key) ?? (properties.size - required.length <= FEW || USUAL.has(key));
    const shown = keys.filter((key) => required.includes(key) || isUsual(key) || matters(key));
    return shown.length > 0 ? shown : keys.slice(0, FEW);
  });
  const rest = keys.filter((key) => !first.includes(key));
  const hidden = rest.filter((key) => !matters(key));
  // In a row of a list, what names it comes first.
  const rank = (key: string) => Number(path.length > 0 && !required.includes(key));

  const fieldOf = (key: string) => {
    const schema = properties.get(key);
    const slot = { schema: schema ?? {}, value: childOf(value, key), path: [...path, key] };
    return (
      <Field
        key={key}
        {...slot}
        is="setting"
        label={schema ? labelOf(key, schema) : key}
        isRequired={required.includes(key)}
      />
    );
  };
  const Chevron = isOpen ? IconChevronUp : IconChevronDown;
  return (
    <div className={classes.settings} tabIndex={-1}>
      {keys
        .filter((key) => first.includes(key))
        .sort((a, b) => rank(a) - rank(b))
        .map(fieldOf)}
      {hidden.length > 0 && (
        <Button
          size="compact-sm"
          variant="subtle"
          aria-expanded={isOpen}
          leftSection={<Chevron size={16} aria-hidden />}
          onClick={() => setOpen(!isOpen)}
        >
          {isOpen ? 'Fewer settings' : `More settings (${hidden.length})`}
        </Button>
      )}
      {rest.filter((key) => isOpen || matters(key)).map(fieldOf)}
    </div>
  );
}
