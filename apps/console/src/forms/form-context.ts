import type { Fault, Json, JsonObject } from '@warren/contracts';
import { createContext, use } from 'react';
import type { FormChange, Path } from './changes.ts';
import type { Vocabulary } from './completion.ts';
import type { TemplateKind } from './props.ts';

export interface Form {
  onChange: (change: FormChange) => void;
  faults: readonly Fault[];
  templates: TemplateKind;
  vocabulary: Vocabulary;
  readOnly: boolean;
}

export const FormContext = createContext<Form | null>(null);

export function useForm(): Form {
  const form = use(FormContext);
  if (!form) throw new Error('A field must be within a SchemaForm.');
  return form;
}

/** One value of the form. */
export interface Slot {
  schema: JsonObject;
  value: Json | undefined;
  path: Path;
  label: string;
}

/** What a field gives the input that edits its value. */
export interface ControlProps extends Slot {
  set: (value: Json) => void;
  /** Takes the setting out of the file, so that its default counts. An item or an entry has none. */
  unset?: () => void;
  attributes: { id: string; 'aria-label': string; 'aria-describedby'?: string };
  isFaulty: boolean;
}
