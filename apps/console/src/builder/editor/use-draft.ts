import type { JsonObject, NodeTypeInfo } from '@warren/contracts';
import { useMemo, useRef, useState } from 'react';
import type { z } from 'zod';
import type { workflowSourceSchema } from '../../api/index.ts';
import type { FormChange, Path } from '../../forms/index.ts';
import { graphOf, mapOf, textOf, type WorkflowGraph } from '../../graph/workflow-graph.ts';
import { notifyFailure } from '../../ui/index.ts';
import type { Change } from '../document/apply-change.ts';
import { type History, historyOf, recorded, redone, undone } from '../document/history.ts';
import { editSource, readSource } from '../document/source.ts';

export type LiveWorkflow = z.infer<typeof workflowSourceSchema>;
type Version = Pick<LiveWorkflow, 'version' | 'source'>;

/** The text is all that is edited. The graph and the forms are views of it. */
export interface Draft {
  source: string;
  file: JsonObject;
  name: string;
  graph: WorkflowGraph;
  /** Why the text cannot be drawn. */
  unreadable?: string;
  /** The version that it was made from. */
  base?: Version;
  edit: (changes: readonly Change[]) => void;
  /** Takes the changes of a form whose value is at `path`. */
  editAt: (path: Path) => (change: FormChange) => void;
  /** `field` says what is being typed into. */
  write: (source: string, field?: string) => void;
  /** Goes on from a version. If that was `sent` from here, edits made since are kept. */
  rebase: (version: Version, sent?: string) => void;
  undo?: () => void;
  redo?: () => void;
}

export function useDraft(start: string, from: Version | undefined, types: readonly NodeTypeInfo[]): Draft {
  const [history, setHistory] = useState(() => historyOf(start));
  const [base, setBase] = useState(from);
  // A form may report several changes before the next render.
  const latest = useRef(history);
  const move = (step: (now: History) => History) => setHistory((latest.current = step(latest.current)));

  const write = (source: string, field?: string) =>
    move((now) => recorded(now, source, field === undefined ? undefined : { field, at: Date.now() }));
  function edit(changes: readonly Change[], field?: string) {
    try {
      write(editSource(latest.current.source, changes), field);
    } catch (error) {
      notifyFailure(error);
    }
  }

  const { source, past, future } = history;
  const views = useMemo(() => {
    const { value = null, error } = readSource(source);
    const file = mapOf(value);
    return { file, name: textOf(file.name).trim().normalize(), graph: graphOf(file, types), unreadable: error };
  }, [source, types]);

  return {
    ...{ source, base, edit, write, ...views },
    editAt: (at) => (change) => {
      const path = [...at, ...change.path];
      edit([{ ...change, path }], path.join('.'));
    },
    rebase(version, sent) {
      setBase(version);
      if (sent === undefined || sent === latest.current.source) write(version.source);
    },
    undo: past.length > 0 ? () => move(undone) : undefined,
    redo: future.length > 0 ? () => move(redone) : undefined,
  };
}
