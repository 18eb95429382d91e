import { Controller } from '@nestjs/common';
import {
  deleteVariable,
  getVariable,
  limits,
  listVariables,
  putVariable,
  Refusal,
  requireScope,
} from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { MessageContext, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import type { EntityManager } from 'typeorm';
import { Changes } from '../storage/changes.ts';
import { byName, findPage } from '../storage/find-page.ts';
import { commandVariable, toVariable, variables } from './variable-stream.ts';
import { noSuchVariable } from './variable.ts';

@Controller()
export class VariablesController {
  constructor(
    private readonly store: EventStore,
    private readonly changes: Changes,
  ) {}

  @Rpc(listVariables)
  async list({ actor, ...query }: RequestOf<typeof listVariables>) {
    requireScope(actor, 'variables:read');
    const where = { organisationId: actor.organisationId };
    const { items, next } = await findPage(this.store.manager, variables, { where, order: byName }, query);
    return { items: items.map(toVariable), next };
  }

  @Rpc(getVariable)
  async get({ actor, name }: RequestOf<typeof getVariable>) {
    requireScope(actor, 'variables:read');
    const row = await this.store.manager.findOneBy(variables, { organisationId: actor.organisationId, name });
    if (!row) throw noSuchVariable(name);
    return toVariable(row);
  }

  @Rpc(putVariable)
  put({ actor, name, value }: RequestOf<typeof putVariable>, context: MessageContext) {
    requireScope(actor, 'variables:write');
    const place = { organisationId: actor.organisationId, name };
    return this.changes.make(actor, context, async (work) => {
      const { manager } = work.transaction;
      await commandVariable(work, { type: 'SetVariable', ...place, value });
      await requireWithinLimit(manager, actor.organisationId);
      return toVariable(await manager.findOneByOrFail(variables, place));
    });
  }

  @Rpc(deleteVariable)
  delete({ actor, name }: RequestOf<typeof deleteVariable>, context: MessageContext) {
    requireScope(actor, 'variables:write');
    return this.changes.make(actor, context, async (work) => {
      await commandVariable(work, { type: 'DeleteVariable', organisationId: actor.organisationId, name });
      return {};
    });
  }
}

async function requireWithinLimit(manager: EntityManager, organisationId: string): Promise<void> {
  const [total] = await manager.query<{ bytes: string }[]>(
    'SELECT sum(octet_length(name) + octet_length(value_json)) AS bytes FROM config.variables WHERE organisation_id = $1',
    [organisationId],
  );
  if (Number(total?.bytes) > limits.allVariablesBytes) {
    throw new Refusal(
      'TooLarge',
      `An organisation's variables must not exceed ${limits.allVariablesBytes} bytes in all.`,
    );
  }
}
