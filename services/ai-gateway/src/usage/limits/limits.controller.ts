import { Controller, Inject } from '@nestjs/common';
import {
  type Actor,
  type AiLimits,
  aiLimitsSchema,
  deleteKeyLimits,
  getKeyLimits,
  type KeyLimits,
  limits,
  listKeys,
  putKeyLimits,
  Refusal,
  requireScope,
} from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { Bus, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { BUS } from '@warren/runtime';
import { LimitedKeys } from './limited-keys.ts';
import { limitsStream } from './limits-stream.ts';
import { bringUpTo, emptyMeter, readingOf } from './meter.ts';
import { createMeter, dropMeter, Meters } from './meters.ts';

@Controller()
export class LimitsController {
  constructor(
    private readonly store: EventStore,
    private readonly meters: Meters,
    private readonly limitedKeys: LimitedKeys,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  @Rpc(putKeyLimits)
  async put({ actor, keyId, ...wanted }: RequestOf<typeof putKeyLimits>) {
    await this.change(actor, keyId, Object.values(wanted).some((limit) => limit !== null) ? wanted : null);
    return this.describe(keyId);
  }

  @Rpc(getKeyLimits)
  async get({ actor, keyId }: RequestOf<typeof getKeyLimits>) {
    if (keyId !== actor.keyId && !actor.scopes.includes('ai-gateway:admin')) requireScope(actor, 'ai-gateway:read');
    await this.requireKey(actor, keyId);
    return this.describe(keyId);
  }

  @Rpc(deleteKeyLimits)
  async delete({ actor, keyId }: RequestOf<typeof deleteKeyLimits>) {
    await this.change(actor, keyId, null);
    return {};
  }

  private async change(actor: Actor, keyId: string, wanted: AiLimits | null): Promise<void> {
    requireScope(actor, 'ai-gateway:admin');
    await this.requireKey(actor, keyId);
    const by = { organisationId: actor.organisationId, userId: actor.userId, keyId: actor.keyId };
    const stamp = { at: new Date().toISOString(), by };
    await this.store.transaction(async (transaction) => {
      await transaction.lock(`key-limits.${keyId}`);
      await transaction.execute(limitsStream, keyId, (current) => {
        if (wanted) return [{ type: 'KeyLimitsSet' as const, ...stamp, limits: wanted }];
        return current ? [{ type: 'KeyLimitsRemoved' as const, ...stamp }] : [];
      });
      await (wanted ? createMeter : dropMeter)(transaction.manager, keyId);
    });
    if (wanted) this.limitedKeys.announce(keyId);
  }

  private async describe(keyId: string): Promise<KeyLimits> {
    const metered = await this.meters.read(keyId);
    if (!metered) return { keyId, ...aiLimitsSchema.parse({}), ...readingOf(emptyMeter()) };
    bringUpTo(metered.meter, metered.now);
    return { keyId, ...metered.limits, ...readingOf(metered.meter) };
  }

  /** Config owns the keys. It lists the user's own, or with `users:read` the whole organisation's. */
  private async requireKey(actor: Actor, keyId: string): Promise<void> {
    if (keyId === actor.keyId) return;
    const reader = {
      ...actor,
      scopes: ['keys:read', ...(actor.scopes.includes('ai-gateway:admin') ? ['users:read'] : [])],
    };
    let cursor: string | undefined;
    do {
      const { items, next } = await this.bus.call(listKeys, { actor: reader, limit: limits.pageSize, cursor });
      if (items.some(({ id }) => id === keyId)) return;
      cursor = next ?? undefined;
    } while (cursor);
    throw new Refusal('NotFound', 'There is no such key.');
  }
}
