import { idSchema, instantSchema } from '@warren/contracts';
import { defineStream, defineTable, putRow } from '@warren/event-store';
import { z } from 'zod';

const tallySchema = z.object({
  organisationId: idSchema,
  hour: instantSchema,
  keyId: idSchema.nullable(),
  runId: idSchema.nullable(),
  model: z.string(),
  requests: z.int(),
  failedRequests: z.int(),
  promptTokens: z.int(),
  completionTokens: z.int(),
  estimatedTokens: z.int(),
});

/** What one key or run used of one model within one hour. */
export type Tally = z.infer<typeof tallySchema>;

const subjectOf = ({ organisationId, hour, keyId, runId, model }: Tally) =>
  [organisationId, hour, keyId, runId, model].join(' ');

/** Adds `tally` to the one of its subject, and takes it over if it is the first. */
export function addTally<Total extends Tally>(totals: Map<string, Total>, tally: Total): void {
  const subject = subjectOf(tally);
  const total = totals.get(subject);
  if (!total) return void totals.set(subject, tally);
  total.requests += tally.requests;
  total.failedRequests += tally.failedRequests;
  total.promptTokens += tally.promptTokens;
  total.completionTokens += tally.completionTokens;
  total.estimatedTokens += tally.estimatedTokens;
}

type Line = Tally & { line: number };
export type Totals = Map<string, Line>;

const usageTotals = defineTable<Line & { streamId: string }>('usage_totals', {
  streamId: { type: 'uuid', primary: true },
  line: { type: 'int', primary: true },
  organisationId: { type: 'uuid' },
  hour: { type: 'timestamptz' },
  keyId: { type: 'uuid', nullable: true },
  runId: { type: 'uuid', nullable: true },
  model: { type: 'text' },
  requests: { type: 'bigint' },
  failedRequests: { type: 'bigint' },
  promptTokens: { type: 'bigint' },
  completionTokens: { type: 'bigint' },
  estimatedTokens: { type: 'bigint' },
});

const eventSchema = z.object({ type: z.literal('UsageRecorded'), at: instantSchema, tallies: z.array(tallySchema) });
export type UsageRecorded = z.infer<typeof eventSchema>;

/** What one replica served in about an hour. With a stream and rows of its own, it never waits for another. */
export const usageStream = defineStream<Totals, UsageRecorded>({
  name: 'usage',
  event: eventSchema,
  initial: () => new Map(),
  evolve(totals, { tallies }) {
    for (const tally of tallies) addTally(totals, { ...tally, line: totals.size });
    return totals;
  },
  readModels: [usageTotals],
  project({ id, state, events }) {
    const changed = new Set(
      events.flatMap(({ tallies }) => tallies.flatMap((each) => state.get(subjectOf(each)) ?? [])),
    );
    return [...changed].map((total) => putRow(usageTotals, { ...total, streamId: id }));
  },
});

/** What is left of a usage stream after the period of retention: one event, with no run in it. */
export const usageSummaryStream = defineStream({ ...usageStream, name: 'usage-summary' });
