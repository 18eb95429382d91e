import { posix } from 'node:path';
import {
  type AppManifest,
  appManifestSchema,
  appNameSchema,
  appPortSchema,
  appResourcesSchema,
  type Fault,
  fieldPath,
  manifestVariableSchema,
  staticSiteSchema,
} from '@warren/contracts';
import type { z } from 'zod';
import { nameFault } from './names.ts';
import { type Path, readYamlText, type YamlText } from './yaml-text.ts';

export const MANIFEST_FILE = 'strongly.manifest.yaml';

export interface ManifestFile {
  /** With faults, only the name and the sound variables, so that what they lack can be reported at the same time. */
  manifest: AppManifest;
  warnings: Fault[];
  faults: Fault[];
}

type Fields = Record<string, unknown>;

const FLAGS = ['required', 'secret', 'buildtime'];
const NUMBERS = ['port', 'replicas'];
const KINDS: Partial<Record<string, string>> = {
  string: 'text. Put it in quotes',
  boolean: 'true or false',
  number: 'a whole number',
  array: 'a list, with a dash before each entry',
  object: 'a mapping of keys to values',
};

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** So that `config_file`, `configFile` and `Config-File` are one key. */
const spelling = (key: string) => key.toLowerCase().replace(/[-_]/g, '');

function typed(key: string, value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (value === '' && key !== 'value') return undefined;
  if (FLAGS.includes(key) && /^(true|yes|on|1)$/i.test(value)) return true;
  if (FLAGS.includes(key) && /^(false|no|off|0)$/i.test(value)) return false;
  if (NUMBERS.includes(key) && /^\d+$/.test(value)) return Number(value);
  return key === 'environment' ? value.toLowerCase() : value;
}

class ManifestReader {
  readonly warnings: Fault[] = [];
  readonly faults: Fault[] = [];

  constructor(private readonly yaml: YamlText) {}

  read(): AppManifest {
    // `version` is that of the format, of which there is one.
    const top = this.fields(this.yaml.value ?? {}, [], appManifestSchema, ['version']);
    if (!isFields(top)) return this.parse(appManifestSchema, top, []) ?? appManifestSchema.parse({});
    const env = this.variables(top.env);
    const settings = {
      ...top,
      env,
      port: top.port ?? appPortSchema.safeParse(Number(env.find(({ name }) => name === 'PORT')?.value)).data,
      resources: this.fields(top.resources, ['resources'], appResourcesSchema),
      static: this.staticSite(top.static),
    };
    const name = appNameSchema.safeParse(top.name).data;
    return this.parse(appManifestSchema, settings, []) ?? { ...appManifestSchema.parse({}), name, env };
  }

  private variables(list: unknown = []): AppManifest['env'] {
    if (!Array.isArray(list)) {
      this.faults.push(this.at(['env'], 'Must be a list.', 'Start each variable with "- name:".'));
      return [];
    }
    const variables = new Map<string, AppManifest['env'][number]>();
    for (const [index, entry] of list.entries()) {
      const path = ['env', index];
      const fields = this.fields(entry, path, manifestVariableSchema);
      const badName = isFields(fields) && typeof fields.name === 'string' ? nameFault(fields.name) : undefined;
      if (badName) this.faults.push({ ...badName, ...this.yaml.placeOf(path) });
      const variable = badName ? undefined : this.parse(manifestVariableSchema, fields, path);
      if (!variable) continue;
      if (variables.has(variable.name)) this.faults.push(this.at(path, `${variable.name} is listed twice.`));
      else variables.set(variable.name, variable);
    }
    return [...variables.values()];
  }

  private staticSite(value: unknown): unknown {
    const site = this.fields(value, ['static'], staticSiteSchema);
    if (!isFields(site) || typeof site.configFile !== 'string' || typeof site.root !== 'string') return site;
    return posix.isAbsolute(site.configFile) ? site : { ...site, configFile: posix.join(site.root, site.configFile) };
  }

  /** A mapping with the keys and the types of `schema`. Anything but a mapping is left for `parse` to refuse. */
  private fields(value: unknown, path: Path, schema: z.ZodObject, ignored: string[] = []): unknown {
    if (!isFields(value)) return value;
    const known = Object.keys(schema.shape);
    const fields: Fields = {};
    for (const [written, item] of Object.entries(value)) {
      const key = known.find((name) => spelling(name) === spelling(written));
      if (key === undefined) {
        if (!ignored.includes(spelling(written))) this.unknownKey(path, written, known);
      } else if (key in fields) {
        this.faults.push(this.at([...path, written], 'Is given twice.'));
      } else {
        fields[key] = typed(key, item);
      }
    }
    return fields;
  }

  /** In a variable it is a fault, since a misspelt `secret` would put the value on show. */
  private unknownKey(path: Path, written: string, known: string[]): void {
    const keys = known.map((key) => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`));
    const fix = `The keys here are ${keys.join(', ')}.`;
    if (path[0] === 'env') this.faults.push(this.at([...path, written], 'Is not a key of a variable.', fix));
    else this.warnings.push(this.at([...path, written], 'Is not known, and has no effect.', fix));
  }

  private parse<Value>(schema: z.ZodType<Value>, value: unknown, path: Path): Value | undefined {
    const { data, error } = schema.safeParse(value, {
      error: (issue) => {
        if (issue.code !== 'invalid_type') return undefined;
        return issue.input === undefined ? 'Is missing.' : `Must be ${KINDS[issue.expected] ?? issue.expected}.`;
      },
    });
    for (const issue of error?.issues ?? []) {
      const steps = issue.path.map((step) => String(step).replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`));
      this.faults.push(this.at([...path, ...steps], issue.message));
    }
    return data;
  }

  private at(path: Path, message: string, fix?: string): Fault {
    return { field: fieldPath(path), message, ...(fix && { fix }), ...this.yaml.placeOf(path) };
  }
}

/** Reads the text of a manifest. A value is the text that was written, so `1.10`, `007` and `no` stay as they are. */
export function readManifest(source: string): ManifestFile {
  const yaml = readYamlText(source);
  if (yaml.faults.length > 0) return { manifest: appManifestSchema.parse({}), warnings: [], faults: yaml.faults };
  const reader = new ManifestReader(yaml);
  return { manifest: reader.read(), warnings: reader.warnings, faults: reader.faults };
}
