import { Skeleton, Text } from '@mantine/core';
import { type Json, parseUserJson, stringifyJson } from '@warren/contracts';
import { type ComponentProps, lazy, Suspense } from 'react';
import { type ControlProps, useForm } from './form-context.ts';
import { useDraft } from './use-draft.ts';
import { textOf } from './values.ts';

const CodeEditor = lazy(async () => ({ default: (await import('../ui/code-editor.tsx')).CodeEditor }));

function Editor({ onChange, ...props }: ComponentProps<typeof CodeEditor>) {
  const { readOnly } = useForm();
  return (
    <Suspense fallback={<Skeleton height={props.height} />}>
      <CodeEditor {...props} onChange={readOnly ? undefined : onChange} />
    </Suspense>
  );
}

export function CodeControl({ schema, label, value, set }: ControlProps) {
  const language = schema.contentMediaType === 'text/javascript' ? 'javascript' : undefined;
  return (
    <Editor label={label} language={language} height={language ? 280 : 140} value={textOf(value)} onChange={set} />
  );
}

function read(text: string): { value?: Json; problem?: string } {
  try {
    return text.trim() === '' ? {} : { value: parseUserJson(text) };
  } catch (error) {
    return { problem: (error as SyntaxError).message };
  }
}

const write = (value: Json | undefined) => (value === undefined ? '' : stringifyJson(value, 2));

export function JsonControl({ label, value, set, unset }: ControlProps) {
  const [draft, setDraft] = useDraft(write(value), (text) => write(read(text).value));
  const { problem } = read(draft);

  function type(text: string) {
    setDraft(text);
    const typed = read(text);
    if (typed.value !== undefined) set(typed.value);
    else if (!typed.problem) unset?.();
  }

  return (
    <>
      <Editor label={label} language="json" height={180} value={draft} onChange={type} />
      {problem && (
        <Text size="xs" c="red" mt={4} role="status">
          {problem}. Until this is JSON, the setting keeps its last value.
        </Text>
      )}
    </>
  );
}
