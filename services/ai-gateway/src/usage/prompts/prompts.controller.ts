import { Controller } from '@nestjs/common';
import { deletePrompts, idSchema, listPrompts, type LoggedPrompt, requireScope } from '@warren/contracts';
import { EventStore, readCursor, toPage } from '@warren/event-store';
import type { RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { whereOf } from '../filter.ts';
import { KEPT_FOR, PromptLog } from './prompt-log.ts';

/** A page of the longest entries must fit in one message. */
const LONGEST_PAGE = 30;

type Row = Omit<LoggedPrompt, 'at'> & { at: Date };

const toPrompt = ({ at, request, reply, ...rest }: Row): LoggedPrompt => ({
  ...rest,
  at: at.toISOString(),
  request: JSON.parse(request) as string,
  reply: JSON.parse(reply) as string,
});

@Controller()
export class PromptsController {
  constructor(
    private readonly store: EventStore,
    private readonly log: PromptLog,
  ) {}

  @Rpc(listPrompts)
  async list({ actor, limit, cursor, ...filter }: RequestOf<typeof listPrompts>) {
    requireScope(actor, 'ai-gateway:admin');
    const { where, values } = whereOf(actor.organisationId, filter, 'at', 'milliseconds');
    const length = Math.min(limit, LONGEST_PAGE);
    await this.log.flush();
    const rows = await this.store.manager.query<Row[]>(
      `SELECT id, at, key_id AS "keyId", run_id AS "runId", request_id AS "requestId", model, request, reply, truncated
       FROM ai_gateway.prompts WHERE ${where} AND at >= now() - ${KEPT_FOR} AND ($7::uuid IS NULL OR id < $7)
       ORDER BY id DESC LIMIT $8`,
      [...values, readCursor(idSchema, cursor), length + 1],
    );
    return toPage(rows, length, { item: toPrompt, sortKey: ({ id }) => id });
  }

  @Rpc(deletePrompts)
  async delete({ actor, ...filter }: RequestOf<typeof deletePrompts>) {
    requireScope(actor, 'ai-gateway:admin');
    const { where, values } = whereOf(actor.organisationId, filter, 'at', 'milliseconds');
    await this.log.flush();
    const [, deleted] = await this.store.manager.query<[unknown, number]>(
      `DELETE FROM ai_gateway.prompts WHERE ${where}`,
      values,
    );
    return { deleted };
  }
}
