import { Badge } from '@mantine/core';
import { sentenceCase } from './format.ts';

const STATUSES = {
  green: ['succeeded', 'completed', 'healthy', 'active', 'ready', 'accepted', 'approved', 'enabled', 'fired', 'ok'],
  red: ['failed', 'error', 'failing', 'unhealthy', 'refused', 'rejected', 'down'],
  yellow: ['waiting', 'pending', 'degraded', 'retrying', 'suspended', 'warning', 'missed'],
  blue: ['running', 'starting', 'deploying', 'provisioning', 'queued'],
};
export type Tone = keyof typeof STATUSES | 'gray';

export const toneOf = (status: string): Tone =>
  (Object.keys(STATUSES) as (keyof typeof STATUSES)[]).find((tone) => STATUSES[tone].includes(status)) ?? 'gray';

export function StatusBadge({ status, tone, label }: { status: string; tone?: Tone; label?: string }) {
  return (
    <Badge color={tone ?? toneOf(status)} leftSection={<span className="status-dot" />}>
      {label ?? sentenceCase(status)}
    </Badge>
  );
}
