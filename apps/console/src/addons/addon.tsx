import type { Addon, AddonResources, AddonType } from '@warren/contracts';
import { StatusBadge, type Tone } from '../ui/index.ts';

export const typeLabels: Record<AddonType, string> = {
  rabbitmq: 'RabbitMQ',
  postgres: 'PostgreSQL',
  mongodb: 'MongoDB',
  redis: 'Redis',
};

const TONES: Partial<Record<Addon['status'], Tone>> = { running: 'green', stopping: 'blue', unknown: 'yellow' };

export const addonPath = ({ id }: { id: string }): string => `/addons/${encodeURIComponent(id)}`;

export const kindOf = ({ type, version }: Addon): string => [typeLabels[type], version].filter(Boolean).join(' ');

export const describeResources = ({ cpu, memoryGb, diskGb }: AddonResources): string =>
  `${cpu} CPU, ${memoryGb} GiB of memory, ${diskGb} GiB of disk`;

export const readEvery = (addons: Addon[] = []): number =>
  addons.some(({ status }) => status === 'starting' || status === 'stopping') ? 1000 : 10_000;

export const AddonStatus = ({ addon: { status } }: { addon: Addon }) => (
  <StatusBadge status={status} tone={TONES[status]} label={status === 'external' ? 'Registered' : undefined} />
);
