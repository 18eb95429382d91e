import type { Fault, Json, JsonObject } from '@warren/contracts';
import type { FormChange } from './changes.ts';

/** A node takes any template, a trigger only secrets and variables, and a node's own options none. */
export type TemplateKind = 'all' | 'references' | 'none';

export interface SchemaFormProps {
  /** The JSON Schema of a map of settings. */
  schema: JsonObject;
  /** The settings as they are written, without defaults. */
  value: Json | undefined;
  onChange: (change: FormChange) => void;
  /** The workflow's faults. Those whose `field` is or lies under `at` are shown. */
  faults?: readonly Fault[];
  /** Where `value` is in the file, in the spelling of a fault's `field`, such as `nodes[2].config`. */
  at?: string;
  templates?: TemplateKind;
  /**
   * What `{{ }}` sees here, by name: `trigger` and each upstream node's id, and `item` and `index` in a loop. A value is
   * that of the last run, or `undefined` without one. The form adds `execution`, `secrets` and `vars`.
   */
  scope?: Readonly<Record<string, Json | undefined>>;
  /** The optional settings to show before the others are asked for. The default is the usual ones. */
  upFront?: readonly string[];
  readOnly?: boolean;
}
