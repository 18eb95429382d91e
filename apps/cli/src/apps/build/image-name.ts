import { randomBytes } from 'node:crypto';
import { UsageError } from '../../failure.ts';

const REGISTRY = /^([a-z\d][a-z\d.-]*|\[[\da-f:]+\])(:\d+)?(\/[a-z\d][a-z\d._-]*)*$/;

/** A new tag each time, since a node does not pull a tag that it has, and a rollback needs the old image. */
export function newImageName(registry: string, appName: string, now = new Date()): string {
  const place = registry.toLowerCase().replace(/^https?:\/\/|\/+$/g, '');
  if (!REGISTRY.test(place)) throw new UsageError('The registry must be like registry.example.com/apps');
  const words = appName
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g);
  const time = now.toISOString().replace(/\D/g, '').slice(0, 14);
  return `${place}/${words?.join('-') ?? 'app'}:${time}-${randomBytes(4).toString('hex')}`;
}
