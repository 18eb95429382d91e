import type { Addon, AddonMetrics } from '@warren/contracts';
import { aligned, counted, table } from '../terminal/text.ts';

export function describeAddon(addon: Addon): string[] {
  const { id, label, type, version, origin, tier, resources, status, statusDetail, host, port, backups } = addon;
  const facts = {
    'Add-on': `${label} (${id})`,
    Description: addon.description,
    Type: `${[type, version].filter(Boolean).join(' ')}, ${origin}`,
    Environment: addon.environment,
    Tier:
      tier &&
      resources &&
      `${tier}: ${resources.cpu} CPU, ${resources.memoryGb} GB memory, ${resources.diskGb} GB disk`,
    Status: [status, statusDetail].filter(Boolean).join(': '),
    Address: `${host}:${port}`,
    Management: addon.managementUrl,
    Backups: backups && `${backups.display}, kept for ${counted(backups.retentionDays, 'day')}`,
    'Next backup': backups?.nextAt,
    'Last backup': backups?.lastSucceededAt,
    'Backup error': backups?.lastError,
    'Used by': addon.usedBy.join(', '),
  };
  return aligned(Object.entries(facts).filter(([, value]) => value));
}

const size = (bytes: number) =>
  bytes < 2 ** 30 ? `${Math.round(bytes / 2 ** 20)} MiB` : `${(bytes / 2 ** 30).toFixed(1)} GiB`;
const alarm = (isInAlarm: boolean | null) => (isInAlarm ? '. ALARM: publishers are blocked' : '');

export function describeMetrics({
  cpu,
  memory,
  disk,
  messageRates: rates,
  queues,
  connections,
}: AddonMetrics): string[] {
  const unknown = ({ source }: { source: string }) => `unknown. ${source}`;
  const memoryLimit = memory.limitBytes === null ? '' : ` of ${size(memory.limitBytes)}`;
  const facts = aligned([
    ['CPU', cpu.usedCores === null ? unknown(cpu) : `${cpu.usedCores} of ${cpu.limitCores ?? '?'} cores`],
    [
      'Memory',
      memory.usedBytes === null ? unknown(memory) : size(memory.usedBytes) + memoryLimit + alarm(memory.isInAlarm),
    ],
    ['Disk', disk.freeBytes === null ? unknown(disk) : `${size(disk.freeBytes)} free${alarm(disk.isInAlarm)}`],
    [
      'Messages',
      rates.published === null
        ? unknown(rates)
        : `${rates.published} published and ${rates.delivered ?? 0} delivered a second`,
    ],
    ['Queues', `${counted(queues.messages, 'message')} in ${counted(queues.count, 'queue')}`],
    ['Connections', connections.count],
  ]);
  const deepest = table(queues.deepest, {
    QUEUE: ({ name }) => name,
    VHOST: ({ vhost }) => vhost,
    READY: ({ ready }) => ready,
    UNACKNOWLEDGED: ({ unacknowledged }) => unacknowledged,
    CONSUMERS: ({ consumers }) => consumers,
  });
  return queues.count === 0 ? facts : [...facts, '', ...deepest];
}
