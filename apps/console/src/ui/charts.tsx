import '@mantine/charts/styles.css';
import { BarChart, LineChart } from '@mantine/charts';
import { formatCount } from './format.ts';

interface ChartProps {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  kind: 'bars' | 'lines';
  data: Record<string, string | number | null>[];
  /** The field of `data` that names a point on the horizontal axis. */
  x: string;
  /** `color` is one of Mantine's, such as `green.6`. Bars are stacked. */
  series: { name: string; label: string; color: string }[];
  format?: (value: number) => string;
  height?: number;
}

export function Chart({ label, kind, data, x, series, format = formatCount, height = 220 }: ChartProps) {
  const shared = {
    data,
    series,
    dataKey: x,
    h: height,
    valueFormatter: format,
    withLegend: series.length > 1,
    legendProps: { verticalAlign: 'bottom', itemSorter: null },
    pl: 'xs',
    pt: 6,
    tickLine: 'none',
    strokeDasharray: '3 3',
    xAxisProps: { minTickGap: 32 },
    yAxisProps: { width: 'auto', allowDecimals: false, interval: 0 },
  } as const;
  return (
    <div role="figure" aria-label={label}>
      {kind === 'bars' ? (
        <BarChart {...shared} type="stacked" maxBarWidth={28} />
      ) : (
        <LineChart {...shared} curveType="monotone" dotProps={{ r: 2 }} />
      )}
    </div>
  );
}
