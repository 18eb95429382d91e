import type { Usage } from '@warren/contracts';

const DAY_MS = 86_400_000;

/** The last `count` days in UTC, by which usage is kept, oldest first. */
export const lastDays = (count: number, now: number): string[] =>
  Array.from({ length: count }, (_, at) => new Date(now - (count - 1 - at) * DAY_MS).toISOString().slice(0, 10));

export function sumOf(rows: Usage[]): Usage {
  const sum = (figure: (row: Usage) => number) => rows.reduce((total, row) => total + figure(row), 0);
  return {
    requests: sum((row) => row.requests),
    failedRequests: sum((row) => row.failedRequests),
    promptTokens: sum((row) => row.promptTokens),
    completionTokens: sum((row) => row.completionTokens),
    totalTokens: sum((row) => row.totalTokens),
    estimatedTokens: sum((row) => row.estimatedTokens),
  };
}

/** The sums of each model, busiest first. */
export const byModel = (rows: Usage[]): (Usage & { model: string })[] =>
  Array.from(
    Map.groupBy(rows, (row) => row.model ?? ''),
    ([model, own]) => ({ ...sumOf(own), model }),
  ).sort((one, other) => other.totalTokens - one.totalTokens);

/**
 * A point for each day, quiet ones too, with the tokens of the `most` busiest models and of the rest together.
 * A series' key is not its model's name, because a chart reads the dot in `gpt-4.1` as a path.
 */
export function dailyTokens(rows: Usage[], days: string[], most: number) {
  const models = byModel(rows).map(({ model }) => model);
  const labels = models.length > most ? [...models.slice(0, most), 'Other models'] : models;
  const series = labels.map((label, at) => ({ key: `model${at}`, label }));
  const points = days.map((day) => {
    const ofDay = rows.filter((row) => row.day === day);
    const bySeries = Map.groupBy(ofDay, ({ model = '' }) => Math.min(models.indexOf(model), most));
    const tokens = series.map(({ key }, at) => [key, sumOf(bySeries.get(at) ?? []).totalTokens] as const);
    return { day, ...Object.fromEntries(tokens) };
  });
  return { series, points };
}

export const dailyRequests = (rows: Usage[], days: string[]) =>
  days.map((day) => {
    const { requests, failedRequests } = sumOf(rows.filter((row) => row.day === day));
    return { day, answered: requests - failedRequests, failed: failedRequests };
  });
