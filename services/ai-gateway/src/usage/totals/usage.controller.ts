import { Controller } from '@nestjs/common';
import { labelSchema, listUsage, requireScope, type Usage, type UsageGroup } from '@warren/contracts';
import { EventStore, readCursor, toPage } from '@warren/event-store';
import type { RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { z } from 'zod';
import { whereOf } from '../filter.ts';
import { UsageRecorder } from './usage-recorder.ts';

const GROUPS: Record<UsageGroup, { field: keyof Usage; text: string }> = {
  key: { field: 'keyId', text: 'key_id::text' },
  model: { field: 'model', text: 'model' },
  run: { field: 'runId', text: 'run_id::text' },
  day: { field: 'day', text: `to_char(hour AT TIME ZONE 'UTC', 'YYYY-MM-DD')` },
};

const SUMS = Object.entries({
  requests: 'requests',
  failedRequests: 'failed_requests',
  promptTokens: 'prompt_tokens',
  completionTokens: 'completion_tokens',
  totalTokens: 'prompt_tokens + completion_tokens',
  estimatedTokens: 'estimated_tokens',
}).map(([field, count]) => `coalesce(sum(${count}), 0)::float8 AS "${field}"`);

const placeSchema = z.array(z.union([z.literal(''), labelSchema(200)]));

@Controller()
export class UsageController {
  constructor(
    private readonly store: EventStore,
    private readonly recorder: UsageRecorder,
  ) {}

  @Rpc(listUsage)
  async list({ actor, groupBy = [], limit, cursor, ...filter }: RequestOf<typeof listUsage>) {
    requireScope(actor, 'ai-gateway:read');
    const groups = [...new Set(groupBy)].map((name) => GROUPS[name]);
    const after = readCursor(placeSchema.length(groups.length), cursor);
    const { where, values } = whereOf(actor.organisationId, filter, 'hour', 'hour');
    // A group's place in the order, which a cursor can hold.
    const place = `ARRAY[${groups.map(({ text }) => `coalesce(${text}, '') COLLATE "C"`).join()}]::text[]`;
    const columns = [...groups.map(({ field, text }) => `${text} AS "${field}"`), ...SUMS, `${place} AS place`];

    await this.recorder.flush();
    const rows = await this.store.manager.query<(Usage & { place: string[] })[]>(
      `SELECT ${columns.join()} FROM ai_gateway.usage_totals
       WHERE ${where} AND ($7::text[] IS NULL OR ${place} > $7)
       GROUP BY (${groups.map(({ text }) => text).join()}) ORDER BY place LIMIT $8`,
      [...values, after, limit + 1],
    );
    return toPage(rows, limit, { item: ({ place: _, ...usage }) => usage, sortKey: (row) => row.place });
  }
}
