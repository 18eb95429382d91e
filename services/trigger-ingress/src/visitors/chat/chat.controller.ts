import { Controller } from '@nestjs/common';
import { getHeldFiring } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { ReplyOf, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { findHeld, outputOf } from './held-message.ts';

@Controller()
export class ChatController {
  constructor(private readonly store: EventStore) {}

  @Rpc(getHeldFiring, { concurrency: 4 })
  async held(run: RequestOf<typeof getHeldFiring>): Promise<ReplyOf<typeof getHeldFiring>> {
    const found = await findHeld(this.store.manager, run);
    if (!found) return { firing: null };
    const { turn, message } = found;
    const { workflowId, version: workflowVersion } = message.deployment;
    const input = outputOf(message, turn.position, []);
    return { firing: { ...run, workflowId, workflowVersion, firedAt: message.receivedAt, input } };
  }
}
