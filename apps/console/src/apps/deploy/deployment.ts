import type { UseFormReturnType } from '@mantine/form';
import { readAppFiles } from '@warren/contracts';
import { api } from '../../api/index.ts';

export const blankDeployment = () => ({
  name: '',
  image: '',
  manifest: '',
  dotenv: '',
  /** The values of the manifest's variables. */
  declared: {} as Record<string, string>,
  extra: [] as { name: string; value: string; secret: boolean }[],
  addons: [] as string[],
  /** Empty leaves it as it is. */
  access: '',
});
export type Deployment = ReturnType<typeof blankDeployment>;
export type DeploymentForm = UseFormReturnType<Deployment>;

export const readFiles = ({ manifest, dotenv }: Pick<Deployment, 'manifest' | 'dotenv'>, signal?: AbortSignal) =>
  api.post('/apps/read-files', readAppFiles.reply, { manifest, dotenv }, { signal });

/** The body of a deployment, but for its image. */
export async function sourceOf(values: Deployment) {
  const { manifest, dotenv } = await readFiles(values);
  // An empty field means no value. One whose variable has left the manifest is out of sight, and may hold a secret.
  const declared = manifest.env.flatMap(({ name, secret }) => {
    const value = valueIn(values, name);
    return value ? [{ name, value, secret }] : [];
  });
  const given = [...declared, ...values.extra.filter(({ name, value }) => name || value)];
  const whose = (isSecret: boolean) =>
    Object.fromEntries(given.flatMap(({ name, value, secret }) => (secret === isSecret ? [[name.trim(), value]] : [])));
  return {
    name: values.name.trim() || manifest.name,
    manifest,
    dotenv,
    variables: whose(false),
    secrets: whose(true),
    addons: values.addons,
    access: values.access || undefined,
  };
}

export const valueIn = ({ declared }: Deployment, name: string): string =>
  (Object.hasOwn(declared, name) ? declared[name] : undefined) ?? '';
