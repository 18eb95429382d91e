import { Popover, Textarea, type TextareaProps } from '@mantine/core';
import { type KeyboardEvent, useEffect, useId, useLayoutEffect, useRef, useState } from 'react';
import type { Completion } from './completion.ts';
import classes from './forms.module.css';

interface CompletingInputProps extends Omit<TextareaProps, 'value' | 'onChange'> {
  value: string;
  onChange: (text: string) => void;
  completionsAt: (caret: number) => Completion[];
  /** Otherwise a new line takes Shift and Enter. */
  isMultiline: boolean;
}

/** Text that grows as it is typed, with a list of what could stand at the caret. */
export function CompletingInput({
  value,
  onChange,
  completionsAt,
  isMultiline,
  onBlur,
  onFocus,
  ...props
}: CompletingInputProps) {
  const listId = useId();
  const input = useRef<HTMLTextAreaElement>(null);
  const caretToBe = useRef<number>(null);
  const [asked, setAsked] = useState<{ caret: number; active: number }>();
  const options = asked && !props.readOnly ? completionsAt(asked.caret) : [];
  const isOpen = options.length > 0;
  const active = Math.min(asked?.active ?? 0, options.length - 1);
  const activeId = isOpen ? `${listId}-${active}` : undefined;
  const ask = (caret: number) => setAsked({ caret, active: 0 });

  useLayoutEffect(() => {
    if (caretToBe.current !== null) input.current?.setSelectionRange(caretToBe.current, caretToBe.current);
    caretToBe.current = null;
  });
  useEffect(() => {
    if (activeId) document.getElementById(activeId)?.scrollIntoView({ block: 'nearest' });
  }, [activeId]);

  function accept({ text, caret, leadsOn }: Completion) {
    caretToBe.current = caret;
    onChange(text);
    setAsked(leadsOn ? { caret, active: 0 } : undefined);
  }

  function onKeyDown(event: KeyboardEvent<HTMLTextAreaElement>) {
    const { key, shiftKey, ctrlKey, currentTarget, nativeEvent } = event;
    if (nativeEvent.isComposing) return;
    const chosen = options[active];
    const move = { ArrowDown: 1, ArrowUp: options.length - 1 }[key];
    if (key === ' ' && ctrlKey) ask(currentTarget.selectionStart);
    else if (chosen && asked && move !== undefined) setAsked({ ...asked, active: (active + move) % options.length });
    else if (chosen && key === 'Enter' && !shiftKey) accept(chosen);
    else if (chosen && key === 'Escape') setAsked(undefined);
    else if (key !== 'Enter' || isMultiline || shiftKey) {
      if (/^(?:Arrow|Home|End)/.test(key)) setAsked(undefined);
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <Popover
      opened={isOpen}
      width="target"
      position="bottom-start"
      offset={4}
      shadow="md"
      withRoles={false}
      transitionProps={{ duration: 0 }}
    >
      <Popover.Target>
        <div>
          <Textarea
            {...props}
            ref={input}
            value={value}
            autosize
            maxRows={12}
            spellCheck={false}
            aria-autocomplete="list"
            aria-controls={isOpen ? listId : undefined}
            aria-activedescendant={activeId}
            // Escape then closes the list, and not the drawer around it.
            data-mantine-stop-propagation={isOpen || undefined}
            onKeyDown={onKeyDown}
            onClick={({ currentTarget }) => (value === '' ? ask(currentTarget.selectionStart) : setAsked(undefined))}
            onChange={({ currentTarget }) => {
              onChange(currentTarget.value);
              ask(currentTarget.selectionStart);
            }}
            onFocus={(event) => {
              if (value === '') ask(0);
              onFocus?.(event);
            }}
            onBlur={(event) => {
              setAsked(undefined);
              onBlur?.(event);
            }}
          />
        </div>
      </Popover.Target>
      <Popover.Dropdown p={4} onMouseDown={(event) => event.preventDefault()}>
        <ul id={listId} role="listbox" aria-label="Suggestions" tabIndex={0} className={classes.options}>
          {options.map((option, at) => (
            <li
              key={option.label}
              id={`${listId}-${at}`}
              role="option"
              aria-selected={at === active}
              onClick={() => accept(option)}
            >
              <span className="mono">{option.label}</span> <span className={classes.detail}>{option.detail}</span>
            </li>
          ))}
        </ul>
      </Popover.Dropdown>
    </Popover>
  );
}
