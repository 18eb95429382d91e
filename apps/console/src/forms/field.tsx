import { Text } from '@mantine/core';
import type { Json } from '@warren/contracts';
import { type ReactNode, useId, useRef, useState } from 'react';
import type { Path } from './changes.ts';
import { ChoiceControl, ChoicesControl, SwitchControl } from './choice-controls.tsx';
import { CodeControl, JsonControl } from './code-controls.tsx';
import { GroupControl, keysOfGroup, ListControl, MapControl } from './collection-controls.tsx';
import { faultsAt } from './faults.ts';
import { FieldTools } from './field-tools.tsx';
import { type ControlProps, type Slot, useForm } from './form-context.ts';
import classes from './forms.module.css';
import { FaultLines, Prose } from './prose.tsx';
import { asList, asObject, chooseShape, type Shape } from './shapes.ts';
import { TextControl } from './text-control.tsx';
import { convert } from './values.ts';

interface FieldProps extends Slot {
  /** A setting has a name that the schema gives it, an entry one that the user does, and an item none. */
  is: 'setting' | 'entry' | 'item';
  isRequired?: boolean;
  /** An entry's input for its name. */
  name?: ReactNode;
}

/** How these settings start, where their schemas allow more than one shape and the first is seldom meant. */
const USUAL_SHAPES = new Map(Object.entries({ values: 'Map', update: 'Map', cases: 'List', items: 'Template' }));

function Control({ shape, takesTemplates, ...props }: ControlProps & { shape: Shape; takesTemplates: boolean }) {
  switch (shape.kind) {
    case 'text':
    case 'number':
    case 'template':
      if (props.schema.contentMediaType) return <CodeControl {...props} />;
      return <TextControl {...props} kind={shape.kind} takesTemplates={takesTemplates} />;
    case 'boolean':
      return <SwitchControl {...props} />;
    case 'choice':
      return <ChoiceControl {...props} options={shape.options} />;
    case 'choices':
      return <ChoicesControl {...props} options={shape.options} />;
    case 'list':
      return <ListControl {...props} shape={shape} />;
    case 'map':
      return <MapControl {...props} shape={shape} />;
    case 'group':
      return <GroupControl {...props} shape={shape} />;
    case 'json':
      return <JsonControl {...props} />;
    case 'constant':
      return (
        <Text size="sm" c="dimmed">
          {shape.label}
        </Text>
      );
  }
}

/** The keys within a value that have fields of their own, and so show their own faults. */
function keysWithFields(shape: Shape, value: Json | undefined): Path {
  if (value === undefined) return [];
  if (shape.kind === 'list') return asList(value).map((_, at) => at);
  if (shape.kind === 'map') return Object.keys(asObject(value));
  return shape.kind === 'group' ? keysOfGroup(shape, value) : [];
}

/** Emptying its text or flicking its switch gives the default back, so it needs no button for that. */
function isUndoneInPlace({ schema, value }: Slot, { kind }: Shape): boolean {
  if (kind === 'boolean') return typeof schema.default === 'boolean';
  return typeof schema.type === 'string' && value !== '' && (kind === 'text' || kind === 'number');
}

export function Field({ is, isRequired, name, ...slot }: FieldProps) {
  const { schema, value, path, label } = slot;
  const { onChange, faults, templates, readOnly } = useForm();
  const id = useId();
  const frame = useRef<HTMLDivElement>(null);
  const [picked, pick] = useState(value === undefined ? USUAL_SHAPES.get(path.join('.')) : undefined);
  // Code is never rendered, and an add-on is looked up when the workflow is deployed.
  const takesTemplates = templates !== 'none' && !schema.contentMediaType && path[0] !== 'addon';
  const { shape, offered } = chooseShape(schema, value, {
    // A trigger's references are filled in as text, so they cannot stand for a number or a list.
    takesTemplates: takesTemplates && templates === 'all',
    picked,
  });
  const ownFaults = faultsAt(faults, path, keysWithFields(shape, value));
  const isNested = ['list', 'map', 'group'].includes(shape.kind);
  const remove = () => onChange({ type: 'remove', path });

  function set(next: Json, as = shape) {
    pick(as.label);
    onChange({ type: 'set', path, value: next });
  }

  function changeShape(next: Shape) {
    const isLeftAlone =
      next.kind === 'json' || (value === undefined && next.kind !== 'constant' && next.kind !== 'group');
    const converted = isLeftAlone ? undefined : convert(value, next);
    if (converted === undefined || converted === value) pick(next.label);
    else set(converted, next);
  }

  function removeByButton() {
    // The button is about to go, and the keyboard must not lose its place with it.
    frame.current?.parentElement?.focus({ preventScroll: true });
    pick(undefined);
    remove();
  }

  return (
    <div
      ref={frame}
      className={classes.field}
      data-layout={
        shape.kind === 'boolean' && is === 'setting' ? 'switch' : is === 'item' && !isNested ? 'line' : 'block'
      }
      {...(isNested && { role: 'group', 'aria-label': label, 'aria-describedby': `${id}-faults` })}
    >
      {(is !== 'item' || isNested) && (
        <div className={classes.name}>
          {name ?? <label htmlFor={id}>{label}</label>}
          {isRequired && <span className={classes.required}>Required</span>}
        </div>
      )}
      {is === 'setting' && typeof schema.description === 'string' && (
        <Text id={`${id}-hint`} size="xs" c="dimmed" className={classes.hint}>
          <Prose>{schema.description}</Prose>
        </Text>
      )}
      <div className={classes.control} data-nested={(isNested && value !== undefined) || undefined}>
        <Control
          {...slot}
          shape={shape}
          takesTemplates={takesTemplates}
          set={set}
          unset={is === 'setting' ? remove : undefined}
          attributes={{ id, 'aria-label': label, 'aria-describedby': `${id}-hint ${id}-faults` }}
          isFaulty={ownFaults.length > 0}
        />
      </div>
      {!readOnly && (
        <FieldTools
          label={label}
          shape={shape}
          offered={offered}
          onPick={changeShape}
          onRemove={
            value !== undefined && !isRequired && !(is === 'setting' && isUndoneInPlace(slot, shape))
              ? removeByButton
              : undefined
          }
        />
      )}
      <div id={`${id}-faults`} className={classes.faults} aria-live="polite">
        <FaultLines faults={ownFaults} />
      </div>
    </div>
  );
}
