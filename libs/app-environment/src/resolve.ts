import { type AppManifest, appPortSchema, appValueSchema, type Fault } from '@warren/contracts';
import { nameFault } from './names.ts';
import { podFields } from './platform.ts';
import { MASK, maskServices, SERVICES } from './services.ts';
import { sizeFaults } from './sizes.ts';

/** In order of precedence: the last wins. */
export const variableSources = ['manifest', 'platform', 'user', '.env'] as const;
export type VariableSource = (typeof variableSources)[number];

export interface UserVariable {
  name: string;
  value: string;
  /** Makes it a secret even if the manifest does not. */
  secret?: boolean;
}

export interface Layers {
  manifest: Pick<AppManifest, 'env'>;
  /** From `platformVariables`. */
  platform: Readonly<Record<string, string>>;
  user: readonly UserVariable[];
  dotenv: Readonly<Record<string, string>>;
}

export interface ResolvedVariable {
  name: string;
  value: string;
  source: VariableSource;
  /** The earlier layers that had a value too. */
  overrides: VariableSource[];
  /** Belongs to the name: once any layer calls it secret, it is, wherever its value comes from. */
  secret: boolean;
  /** Never true of a secret. */
  buildtime: boolean;
  /** Whether the manifest lists it. */
  declared: boolean;
}

export interface ResolvedEnvironment {
  /** By name. */
  variables: ResolvedVariable[];
  /** Where the app listens: the value of `PORT`, whichever layer set it. */
  port: number;
  /** Like the faults, each has a variable's name as its `field`, and never holds a value. */
  warnings: Fault[];
  /** Every reason to refuse the environment. The rest is of use only if there is none. */
  faults: Fault[];
}

/** The first build comes before the app has an id, and every build before its pods. */
const UNKNOWN_TO_BUILDS = new Set(['STRONGLY_URL', 'STRONGLY_APP_ID', ...Object.keys(podFields)]);

function merge({ manifest, platform, user, dotenv }: Layers): Map<string, ResolvedVariable> {
  const declarations = new Map(manifest.env.map((variable) => [variable.name, variable]));
  const secrets = new Set([
    SERVICES,
    ...[...manifest.env, ...user].flatMap(({ name, secret }) => (secret ? name : [])),
  ]);
  const layers: Record<VariableSource, [string, string | undefined][]> = {
    manifest: manifest.env.map(({ name, value }) => [name, value]),
    platform: Object.entries(platform),
    user: user.map(({ name, value }) => [name, value]),
    '.env': Object.entries(dotenv),
  };
  const variables = new Map<string, ResolvedVariable>();
  for (const source of variableSources) {
    for (const [name, value] of new Map(layers[source])) {
      if (value === undefined) continue;
      const [earlier, declaration, secret] = [variables.get(name), declarations.get(name), secrets.has(name)];
      variables.set(name, {
        name,
        value,
        source,
        overrides: earlier?.value ? [...earlier.overrides, earlier.source] : (earlier?.overrides ?? []),
        secret,
        buildtime:
          !secret && !(source === 'platform' && UNKNOWN_TO_BUILDS.has(name)) && (declaration?.buildtime ?? false),
        declared: declaration !== undefined,
      });
    }
  }
  return variables;
}

function* warningsAbout({ name, value, source, overrides, secret }: ResolvedVariable): Generator<Fault> {
  const warning = (message: string, fix?: string) => ({ field: name, message, ...(fix && { fix }) });
  if (overrides.includes('platform')) {
    yield warning(`${source === '.env' ? '.env' : 'The value given'} overrides this platform variable.`);
  } else if (source === '.env' && secret) {
    yield warning('.env overrides this secret, and is not encrypted.', 'Take it out of .env.');
  } else if (source === '.env' && overrides.includes('user')) {
    yield warning('.env overrides the value given.');
  } else if (source === 'manifest' && secret && value !== '') {
    yield warning('The manifest holds the value of this secret.', 'Leave it empty, and give it when you deploy.');
  }
}

function* faultsOf({ name, value }: ResolvedVariable): Generator<Fault> {
  const fault = nameFault(name);
  if (fault) yield fault;
  else for (const { message } of appValueSchema.safeParse(value).error?.issues ?? []) yield { field: name, message };
}

/** Lays the four layers over one another. It never throws, so that a caller can show all that is wrong at once. */
export function resolveAppEnvironment(layers: Layers): ResolvedEnvironment {
  const byName = merge(layers);
  const variables = [...byName.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  const warnings = variables.flatMap((variable) => [...warningsAbout(variable)]);
  const faults = variables.flatMap((variable) => [...faultsOf(variable)]);

  for (const { name, value, required, buildtime, secret } of layers.manifest.env) {
    const variable = byName.get(name);
    if (required && !variable?.value) {
      const reason = variable?.source === '.env' ? '.env makes it empty' : 'has no value';
      faults.push({ field: name, message: `Is required, and ${reason}.` });
    }
    if (value && variable?.source === 'platform' && variable.value !== value && name !== 'PORT') {
      warnings.push({ field: name, message: "The platform overrides the manifest's value." });
    }
    if (buildtime && (secret || variable?.secret)) {
      warnings.push({
        field: name,
        message: 'Is a secret, so the build does not get it: an image keeps its arguments.',
      });
    } else if (buildtime && variable && !variable.buildtime) {
      warnings.push({ field: name, message: 'Is known only at run time, so the build does not get it.' });
    }
  }

  const portText = byName.get('PORT')?.value ?? '';
  const port = /^\d+$/.test(portText) ? Number(portText) : NaN;
  if (byName.has('PORT')) {
    const [issue] = appPortSchema.safeParse(port).error?.issues ?? [];
    if (issue) faults.push({ field: 'PORT', message: issue.message });
  }
  return { variables, port, warnings, faults: [...faults, ...sizeFaults(valuesOf(variables))] };
}

export const valuesOf = (variables: readonly Pick<ResolvedVariable, 'name' | 'value'>[]): Record<string, string> =>
  Object.fromEntries(variables.map(({ name, value }) => [name, value]));

/** The variable as it may be shown. */
export function masked<Variable extends Pick<ResolvedVariable, 'name' | 'value' | 'secret'>>(
  variable: Variable,
): Variable {
  if (variable.name === SERVICES) return { ...variable, value: maskServices(variable.value) };
  return variable.secret && variable.value !== '' ? { ...variable, value: MASK } : variable;
}
