import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { javascript } from '@codemirror/lang-javascript';
import { json } from '@codemirror/lang-json';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { Annotation, Compartment, EditorState, type Extension, Transaction } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { styleNonce } from '../api/page.ts';

const LANGUAGES = { yaml, json, javascript };
const fromProps = Annotation.define<true>();
const colour = (name: string) => `var(--mantine-color-${name})`;

/** The console's colours and nonce, which every CodeMirror view needs. */
export const editorLook: Extension = [
  EditorView.cspNonce.of(styleNonce),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, color: colour('dimmed'), fontStyle: 'italic' },
      { tag: [tags.propertyName, tags.keyword], color: colour('indigo-text') },
      { tag: [tags.string, tags.regexp], color: colour('green-text') },
      { tag: [tags.number, tags.bool, tags.null], color: colour('orange-text') },
    ]),
  ),
  EditorView.theme({
    '&': {
      height: '100%',
      fontSize: '13px',
      border: `1px solid ${colour('default-border')}`,
      borderRadius: 'var(--mantine-radius-md)',
      backgroundColor: colour('body'),
    },
    '&.cm-focused': { outline: 'none', borderColor: colour('anchor') },
    '.cm-scroller': { fontFamily: 'var(--mantine-font-family-monospace)', lineHeight: '1.6', borderRadius: 'inherit' },
    '.cm-content': { caretColor: colour('text') },
    '.cm-gutters': { border: 'none', color: colour('dimmed'), backgroundColor: 'var(--warren-sunken)' },
    '.cm-tooltip': { border: `1px solid ${colour('default-border')}`, backgroundColor: colour('body') },
  }),
];

interface CodeEditorProps {
  label: string;
  value: string;
  /** Without it, the text is read-only. */
  onChange?: (value: string) => void;
  language?: keyof typeof LANGUAGES;
  height?: number | string;
  /** The editor is configured anew when this changes, so memoise it. */
  extensions?: Extension;
}

export function CodeEditor({ label, value, onChange, language, height = 240, extensions }: CodeEditorProps) {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const [settings] = useState(() => new Compartment());
  const report = useEffectEvent((text: string) => onChange?.(text));
  const isReadOnly = !onChange;

  useEffect(() => {
    const editor = new EditorView({
      parent: parent.current ?? undefined,
      extensions: [
        settings.of([]),
        [editorLook, lineNumbers(), history(), indentOnInput(), bracketMatching()],
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((change) => change.annotation(fromProps))) report(state.doc.toString());
        }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, [settings]);

  useEffect(() => {
    view.current?.dispatch({
      effects: settings.reconfigure([
        language ? LANGUAGES[language]() : [],
        EditorState.readOnly.of(isReadOnly),
        EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
        extensions ?? [],
      ]),
    });
  }, [settings, language, isReadOnly, label, extensions]);

  useEffect(() => {
    const editor = view.current;
    if (!editor || editor.state.doc.toString() === value) return;
    editor.dispatch({
      changes: { from: 0, to: editor.state.doc.length, insert: value },
      annotations: [fromProps.of(true), Transaction.addToHistory.of(false)],
    });
  }, [value]);

  return <div ref={parent} style={{ height, minHeight: 0, minWidth: 0 }} />;
}
