import { Controller } from '@nestjs/common';
import { getBacklog } from '@warren/contracts';
import type { ReplyOf, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { Backlog } from './backlog.ts';

@Controller()
export class BacklogController {
  constructor(private readonly backlog: Backlog) {}

  @Rpc(getBacklog)
  async get({ organisationIds, runIds }: RequestOf<typeof getBacklog>): Promise<ReplyOf<typeof getBacklog>> {
    // In this order, a run that arrives between the two is counted twice rather than not at all.
    const arrived = await this.backlog.storedAmong(runIds);
    return { arrived, queued: await this.backlog.queuesOf(organisationIds) };
  }
}
