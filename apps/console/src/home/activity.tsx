import { Paper, SegmentedControl, SimpleGrid, Text } from '@mantine/core';
import type { RunFigures, RunTally } from '@warren/contracts';
import { Chart } from '../ui/charts.tsx';
import { formatCount, formatDuration, Loaded, Section } from '../ui/index.ts';
import { bucketLabel, type Period, PERIODS, type useFigures } from './figures.ts';

function Totals({ total: { runs, succeeded, failed, medianMs } }: { total: RunTally }) {
  const ended = succeeded + failed;
  const totals = {
    Runs: formatCount(runs),
    // Rounded down, so that 100% means that none failed.
    'Success rate': ended === 0 ? '–' : `${Math.floor((1000 * succeeded) / ended) / 10}%`,
    Failed: formatCount(failed),
    'Median duration': medianMs === null ? '–' : formatDuration(medianMs),
  };
  return (
    <SimpleGrid component="dl" cols={{ base: 2, md: 4 }} m={0}>
      {Object.entries(totals).map(([label, value]) => (
        <Paper key={label} withBorder px="md" py="sm">
          <Text component="dt" size="sm" c="dimmed">
            {label}
          </Text>
          <Text component="dd" fz={24} fw={600} m={0}>
            {value}
          </Text>
        </Paper>
      ))}
    </SimpleGrid>
  );
}

function Charts({ buckets, period }: RunFigures & { period: Period }) {
  const data = buckets.map((bucket) => ({
    ...bucket,
    at: bucketLabel(bucket.start, period),
    other: bucket.runs - bucket.succeeded - bucket.failed,
  }));
  const shared = { data, x: 'at', height: 180 };
  return (
    <SimpleGrid cols={{ base: 1, md: 2 }}>
      <Section title="Runs">
        <Chart
          {...shared}
          kind="bars"
          label={`Runs in the last ${period}`}
          series={[
            { name: 'succeeded', label: 'Succeeded', color: 'teal.6' },
            { name: 'failed', label: 'Failed', color: 'red.6' },
            { name: 'other', label: 'Under way or cancelled', color: 'gray.5' },
          ]}
        />
      </Section>
      <Section title="Durations">
        <Chart
          {...shared}
          kind="lines"
          label={`Durations in the last ${period}`}
          format={formatDuration}
          series={[
            { name: 'medianMs', label: 'Median', color: 'indigo.5' },
            { name: 'p95Ms', label: '95th percentile', color: 'orange.5' },
          ]}
        />
      </Section>
    </SimpleGrid>
  );
}

interface ActivityProps {
  figures: ReturnType<typeof useFigures>;
  period: Period;
  onPeriod: (period: Period) => void;
}

export function Activity({ figures, period, onPeriod }: ActivityProps) {
  const periods = Object.keys(PERIODS) as Period[];
  return (
    <Section
      plain
      title="Activity"
      actions={<SegmentedControl size="xs" aria-label="Period" data={periods} value={period} onChange={onPeriod} />}
    >
      <Loaded query={figures}>
        {(data) => (
          <>
            <Totals total={data.total} />
            {data.total.runs > 0 && <Charts {...data} />}
          </>
        )}
      </Loaded>
    </Section>
  );
}
