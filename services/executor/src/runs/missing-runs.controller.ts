import { Controller } from '@nestjs/common';
import { findMissingRuns } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { ReplyOf, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';

@Controller()
export class MissingRunsController {
  constructor(private readonly store: EventStore) {}

  @Rpc(findMissingRuns)
  async find({ runIds }: RequestOf<typeof findMissingRuns>): Promise<ReplyOf<typeof findMissingRuns>> {
    const rows = await this.store.manager.query<{ id: string }[]>(
      // A subquery and not a join, which the planner might answer by reading every run.
      `SELECT id FROM unnest($1::uuid[]) AS asked (id)
       WHERE (SELECT true FROM executor.runs WHERE runs.id = asked.id) IS NULL`,
      [runIds],
    );
    return { runIds: rows.map(({ id }) => id) };
  }
}
