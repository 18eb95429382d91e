import { Alert, Progress, SimpleGrid, Stack } from '@mantine/core';
import { type Addon, type AddonMetrics, addonMetricsSchema } from '@warren/contracts';
import { useState } from 'react';
import { useApi } from '../api/index.ts';
import { Chart } from '../ui/charts.tsx';
import { Figure } from '../ui/figure.tsx';
import { DataTable, Empty, formatBytes, formatCount, Loaded, Section } from '../ui/index.ts';
import { addonPath } from './addon.tsx';

const SAMPLE_MS = 5000;
const SAMPLES_KEPT = 120;
const clock = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });
const cores = (count: number) => `${formatCount(Math.round(count * 100) / 100)} CPU`;

interface GaugeProps {
  label: string;
  value: number | null;
  limit: number | null;
  format: (value: number) => string;
  source: string;
}

function Gauge({ label, value, limit, format, source }: GaugeProps) {
  return (
    <Figure label={label} value={value === null ? 'Not known' : format(value)}>
      {value !== null && limit !== null && (
        <>
          of {format(limit)}
          <Progress my={6} size="sm" value={(value / limit) * 100} aria-label={label} />
        </>
      )}
      {source}
    </Figure>
  );
}

/** Warren keeps no history, so the charts begin when the tab is opened. */
function Trends({ latest }: { latest: AddonMetrics }) {
  const [samples, setSamples] = useState([latest]);
  if (samples.at(-1)?.at !== latest.at) setSamples([...samples.slice(1 - SAMPLES_KEPT), latest]);
  const data = samples.map(({ at, messageRates: { published, delivered }, queues: { ready, unacknowledged } }) => ({
    time: clock.format(new Date(at)),
    ...{ published, delivered, ready, unacknowledged },
  }));
  const chart = { kind: 'lines', x: 'time', data, height: 190 } as const;
  return (
    <SimpleGrid cols={{ base: 1, md: 2 }}>
      <Section title="Messages a second" description="Since you opened this tab.">
        <Chart
          {...chart}
          label="Messages published and delivered a second"
          series={[
            { name: 'published', label: 'Published', color: 'indigo.5' },
            { name: 'delivered', label: 'Delivered', color: 'teal.5' },
          ]}
        />
      </Section>
      <Section title="Queue depth" description="Since you opened this tab.">
        <Chart
          {...chart}
          label="Messages that are ready and unacknowledged"
          series={[
            { name: 'ready', label: 'Ready', color: 'indigo.5' },
            { name: 'unacknowledged', label: 'Unacknowledged', color: 'orange.5' },
          ]}
        />
      </Section>
    </SimpleGrid>
  );
}

function Report({ metrics }: { metrics: AddonMetrics }) {
  const { cpu, memory, disk, messageRates, queues, connections } = metrics;
  const rate = (figure: number | null) => (figure === null ? 'Not known' : `${formatCount(figure)}/s`);
  return (
    <>
      {[memory.isInAlarm, disk.isInAlarm].includes(true) && (
        <Alert
          color="red"
          title={`The broker is short of ${memory.isInAlarm ? 'memory' : 'disk'}, and holds publishers back`}
        >
          Consume or purge its deepest queues, or give it more room.
        </Alert>
      )}
      <SimpleGrid cols={{ base: 1, xs: 2, md: 3 }}>
        <Gauge label="CPU" value={cpu.usedCores} limit={cpu.limitCores} format={cores} source={cpu.source} />
        <Gauge
          label="Memory"
          value={memory.usedBytes}
          limit={memory.limitBytes}
          format={formatBytes}
          source={memory.source}
        />
        <Gauge
          label="Free disk"
          value={disk.freeBytes}
          limit={disk.sizeBytes}
          format={formatBytes}
          source={disk.source}
        />
        <Figure label="Published" value={rate(messageRates.published)}>
          Delivered: {rate(messageRates.delivered)}
        </Figure>
        <Figure label="Queued messages" value={formatCount(queues.messages)}>
          Queues: {formatCount(queues.count)}
        </Figure>
        <Figure label="Connections" value={formatCount(connections.count)}>
          Consumers: {formatCount(queues.consumers)}
        </Figure>
      </SimpleGrid>
      <Trends latest={metrics} />
      <Section plain title="Deepest queues">
        <DataTable
          label="Deepest queues"
          items={queues.deepest}
          rowKey={({ vhost, name }) => `${vhost} ${name}`}
          columns={[
            { header: 'Queue', cell: ({ name }) => <span className="mono">{name}</span> },
            { header: 'Virtual host', cell: ({ vhost }) => <span className="mono">{vhost}</span> },
            { header: 'Ready', align: 'right', cell: ({ ready }) => formatCount(ready) },
            { header: 'Unacknowledged', align: 'right', cell: ({ unacknowledged }) => formatCount(unacknowledged) },
            { header: 'Consumers', align: 'right', cell: ({ consumers }) => formatCount(consumers) },
          ]}
          empty={<Empty title="There are no queues" />}
        />
      </Section>
    </>
  );
}

export function MonitoringTab({ addon }: { addon: Addon }) {
  const metrics = useApi(`${addonPath(addon)}/metrics`, addonMetricsSchema, { every: SAMPLE_MS });
  return (
    <Stack>
      <Loaded query={metrics}>{(latest) => <Report metrics={latest} />}</Loaded>
    </Stack>
  );
}
