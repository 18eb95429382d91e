import { Text, TextInput } from '@mantine/core';
import { isTemplate } from '@warren/contracts';
import { useState } from 'react';
import { complete, lastValueOf, matching } from './completion.ts';
import { CompletingInput } from './completing-input.tsx';
import { type ControlProps, useForm } from './form-context.ts';
import { placeholderOf } from './labels.ts';
import { asList } from './shapes.ts';
import { useSuggestions } from './suggestions.ts';
import { useDraft } from './use-draft.ts';
import { readNumber, summaryOf, textOf } from './values.ts';

const PROSE = /^(?:body|ca|caCertificate|content|description|html|instructions|message|prompt|system|text)$/;
const CRON = /^[\d*][\d*,/-]* [\d*]/;
const CREDENTIAL = /(?:secret|secretKey|password|authorization)$/i;

interface TextControlProps extends ControlProps {
  kind: 'text' | 'number' | 'template';
  takesTemplates: boolean;
}

/** Numbers and templates are typed here too, so `{{` turns one into the other under the user's hands. */
export function TextControl({
  kind,
  takesTemplates,
  schema,
  value,
  path,
  set,
  unset,
  attributes,
  isFaulty,
}: TextControlProps) {
  const { vocabulary, readOnly } = useForm();
  const read = (text: string) => (kind === 'number' ? readNumber(text) : text);
  const [draft, setDraft] = useDraft(textOf(value), (text) => textOf(read(text)));
  const [visit, setVisit] = useState<'none' | 'focused' | 'edited'>('none');
  const suggestions = [...asList(schema.examples).map(textOf), ...useSuggestions(path, visit !== 'none')];
  const key = String(path.at(-1));
  const last = lastValueOf(draft, vocabulary.scope);
  const isExposed = takesTemplates && CREDENTIAL.test(key) && draft !== '' && !isTemplate(draft);

  function completionsAt(caret: number) {
    if (isTemplate(draft)) return takesTemplates ? complete(draft, caret, vocabulary) : [];
    const names = suggestions.includes(draft) ? [] : matching([...new Set(suggestions)], draft);
    return names.map((name) => ({ label: name, text: name, caret: name.length }));
  }

  function type(text: string) {
    setDraft(text);
    setVisit('edited');
    set(read(text));
  }

  // Not sooner, or typing a value anew would cost the setting its place and its comments.
  function leave() {
    if (visit === 'edited' && draft === '') unset?.();
    setVisit('none');
  }

  const shared = { ...attributes, value: draft, error: isFaulty, readOnly, onBlur: leave };
  if (schema.format === 'date' && /^(?:\d{4,6}-\d\d-\d\d)?$/.test(draft)) {
    return <TextInput {...shared} type="date" onChange={({ currentTarget }) => type(currentTarget.value)} />;
  }
  return (
    <>
      <CompletingInput
        {...shared}
        onChange={type}
        onFocus={() => setVisit('focused')}
        completionsAt={completionsAt}
        isMultiline={PROSE.test(key) || draft.includes('\n')}
        minRows={kind === 'text' && path.length === 1 && PROSE.test(key) ? 2 : 1}
        placeholder={kind === 'template' ? '{{ … }}' : placeholderOf(schema)}
        classNames={{ input: isTemplate(draft) || CRON.test(draft) ? 'mono' : undefined }}
      />
      {last !== undefined && (
        <Text size="xs" c="dimmed" mt={4} truncate>
          Last run: {summaryOf(last)}
        </Text>
      )}
      {isExposed && (
        <Text size="xs" c="yellow" mt={4}>
          Whoever can read the workflow can read this. Keep it in a secret, as {'{{ secrets.NAME }}'}.
        </Text>
      )}
    </>
  );
}
