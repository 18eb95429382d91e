import { Paper, SegmentedControl, SimpleGrid } from '@mantine/core';
import { IconChartBar } from '@tabler/icons-react';
import { apiKeySchema, sessionSchema, type Usage, usageSchema } from '@warren/contracts';
import { useState } from 'react';
import { useAll, useCan } from '../../api/index.ts';
import { Chart } from '../../ui/charts.tsx';
import { Figure } from '../../ui/figure.tsx';
import { Empty, formatCount, Loaded, Page, Section } from '../../ui/index.ts';
import { byModel, dailyRequests, dailyTokens, lastDays, sumOf } from './daily.ts';
import { PromptLog } from './prompt-log.tsx';
import { UsageTable } from './usage-table.tsx';

const PERIODS = ['7', '30', '90'].map((value) => ({ value, label: `${value} days` }));
const COLOURS = ['indigo.5', 'teal.5', 'orange.5', 'grape.5', 'cyan.5'];
const dayFormat = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', timeZone: 'UTC' });
const compact = new Intl.NumberFormat('en-GB', { notation: 'compact', maximumSignificantDigits: 3 });
const named = <Point extends { day: string }>(point: Point) => ({
  ...point,
  day: dayFormat.format(new Date(point.day)),
});

function ByCaller({ from }: { from?: string }) {
  const usage = useAll('/usage', usageSchema, { query: { groupBy: 'key', from } });
  const keys = useAll('/keys', apiKeySchema).data;
  const sessions = useAll('/sessions', sessionSchema).data;
  function callerOf({ keyId }: Usage): string {
    if (!keyId) return 'Workflow runs';
    const [key, session] = [keys?.find(({ id }) => id === keyId), sessions?.find(({ id }) => id === keyId)];
    if (key) return key.prefix ? `${key.name} (${key.prefix}…)` : key.name;
    return session ? `Playground, ${session.email}` : 'Other keys and sessions';
  }
  const rowsOf = (rows: Usage[]) =>
    Array.from(Map.groupBy(rows, callerOf), ([label, own]) => ({ ...sumOf(own), label })).sort(
      (one, other) => other.totalTokens - one.totalTokens,
    );
  return (
    <div>
      <Loaded query={usage}>{(rows) => <UsageTable subject="Caller" rows={rowsOf(rows)} />}</Loaded>
    </div>
  );
}

function Report({ rows, days }: { rows: Usage[]; days: string[] }) {
  const total = sumOf(rows);
  const { series, points } = dailyTokens(rows, days, COLOURS.length);
  return (
    <>
      <SimpleGrid cols={{ base: 2, md: 4 }}>
        <Figure label="Requests" value={formatCount(total.requests)}>
          {formatCount(total.failedRequests)} failed
        </Figure>
        <Figure label="Tokens" value={formatCount(total.totalTokens)}>
          {formatCount(total.estimatedTokens)} estimated
        </Figure>
        <Figure label="Prompt tokens" value={formatCount(total.promptTokens)} />
        <Figure label="Completion tokens" value={formatCount(total.completionTokens)} />
      </SimpleGrid>
      <SimpleGrid cols={{ base: 1, md: 2 }} verticalSpacing="lg">
        <Section title="Tokens a day">
          <Chart
            label="Tokens a day, by model"
            kind="bars"
            x="day"
            data={points.map(named)}
            format={(tokens) => compact.format(tokens)}
            series={series.map(({ key, label }, at) => ({ name: key, label, color: COLOURS[at] ?? 'gray.5' }))}
          />
        </Section>
        <Section title="Requests a day">
          <Chart
            label="Answered and failed requests a day"
            kind="bars"
            x="day"
            data={dailyRequests(rows, days).map(named)}
            series={[
              { name: 'answered', label: 'Answered', color: 'teal.5' },
              { name: 'failed', label: 'Failed', color: 'red.6' },
            ]}
          />
        </Section>
        <UsageTable subject="Model" rows={byModel(rows).map((row) => ({ ...row, label: row.model }))} />
        <ByCaller from={days[0]} />
      </SimpleGrid>
    </>
  );
}

export function UsageScreen() {
  const [period, setPeriod] = useState('30');
  const days = lastDays(Number(period), Date.now());
  const usage = useAll('/usage', usageSchema, { query: { groupBy: 'day,model', from: days[0] } });
  const isAdmin = useCan('ai-gateway:admin');
  return (
    <Page
      title="Usage"
      description="Calls through the AI gateway, by day in UTC."
      actions={<SegmentedControl aria-label="Period" data={PERIODS} value={period} onChange={setPeriod} />}
    >
      <Loaded query={usage}>
        {(rows) =>
          rows.length > 0 ? (
            <Report rows={rows} days={days} />
          ) : (
            <Paper withBorder>
              <Empty icon={IconChartBar} title={`No calls in the last ${period} days`}>
                Those of workflows, apps, keys and the playground are counted here.
              </Empty>
            </Paper>
          )
        }
      </Loaded>
      {isAdmin && <PromptLog />}
    </Page>
  );
}
