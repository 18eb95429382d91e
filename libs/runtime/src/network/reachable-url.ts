import { networkInterfaces } from 'node:os';
import { z } from 'zod';
import type { ServiceContext } from '../service/definition.ts';
import { readSettings } from '../settings.ts';

const urlSchema = z
  .url({ protocol: /^http$/, error: 'Must be a URL like http://service.internal:3000' })
  .transform((url) => url.replace(/\/+$/, ''))
  .optional();

/**
 * Where other services reach this process: what the variable `setting` says, or else where it listens. One that listens
 * on every interface is reached at its first outside address.
 */
export function reachableUrl({ url, settings, env }: ServiceContext, setting: `WARREN_${string}_URL`): string {
  const given = readSettings(z.object({ [setting]: urlSchema }), env)[setting];
  if (given) return given;
  if (settings.HOST !== '0.0.0.0' && settings.HOST !== '::') return url;
  const outside = Object.values(networkInterfaces())
    .flat()
    .find((entry) => entry?.family === 'IPv4' && !entry.internal);
  return outside ? url.replace(new URL(url).hostname, outside.address) : url;
}
