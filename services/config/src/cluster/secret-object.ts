import type { Labels, NamedObject, V1Secret } from '@warren/kube';
import { kinds } from './kinds.ts';

/** With `data`, since server-side apply cannot remove a key that it was given as `stringData`. */
export function secretObject(name: string, labels: Labels, values: Record<string, string>): V1Secret & NamedObject {
  const data = Object.entries(values).map(([key, value]) => [key, Buffer.from(value).toString('base64')] as const);
  return { ...kinds.secret, metadata: { name, labels }, data: Object.fromEntries(data) };
}
