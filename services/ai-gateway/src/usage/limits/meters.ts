import { Injectable } from '@nestjs/common';
import type { AiLimits } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { EntityManager } from 'typeorm';
import { emptyMeter, type Meter, meterSchema } from './meter.ts';

export interface Metered {
  limits: AiLimits;
  meter: Meter;
  /** By the database's clock, on which all replicas agree. */
  now: number;
}

interface Job extends PromiseWithResolvers<unknown> {
  change(metered: Metered): unknown;
}

export async function createMeter(manager: EntityManager, keyId: string): Promise<void> {
  await manager.query('INSERT INTO ai_gateway.key_meters VALUES ($1, $2) ON CONFLICT DO NOTHING', [
    keyId,
    JSON.stringify(emptyMeter()),
  ]);
}

export async function dropMeter(manager: EntityManager, keyId: string): Promise<void> {
  await manager.query('DELETE FROM ai_gateway.key_meters WHERE key_id = $1', [keyId]);
}

/**
 * Each limited key's meter is one row, which replicas change by compare-and-swap, so one that dies holds no lock.
 * Concurrent changes to one key share a write, and so a busy key takes one connection.
 */
@Injectable()
export class Meters {
  private readonly queues = new Map<string, Job[]>();

  constructor(private readonly store: EventStore) {}

  /** Gives nothing for a key without limits. */
  async read(keyId: string): Promise<(Metered & { stored: string }) | undefined> {
    const [row] = await this.store.manager.query<{ limits: AiLimits; stored: string; now: number }[]>(
      `SELECT limits, meter AS stored, floor(extract(epoch FROM now()) * 1000)::float8 AS now
       FROM ai_gateway.key_limits JOIN ai_gateway.key_meters USING (key_id) WHERE key_id = $1`,
      [keyId],
    );
    return row && { ...row, meter: meterSchema.parse(JSON.parse(row.stored)) };
  }

  /** `change` alters the meter in place, and runs again on a newer one if another replica was first. */
  update<Result>(keyId: string, change: (metered: Metered) => Result): Promise<Result | undefined> {
    const job = { change, ...Promise.withResolvers<unknown>() };
    const queue = this.queues.get(keyId);
    if (queue) queue.push(job);
    else void this.work(keyId, [job]);
    return job.promise as Promise<Result | undefined>;
  }

  private async work(keyId: string, queue: Job[]): Promise<void> {
    this.queues.set(keyId, queue);
    while (queue.length > 0) {
      const batch = queue.splice(0);
      try {
        const results = await this.apply(keyId, batch);
        if (results) batch.forEach(({ resolve }, at) => resolve(results[at]));
        else queue.unshift(...batch);
      } catch (error) {
        for (const { reject } of batch) reject(error);
      }
    }
    this.queues.delete(keyId);
  }

  /** Gives nothing if the row changed meanwhile. */
  private async apply(keyId: string, batch: Job[]): Promise<unknown[] | undefined> {
    const metered = await this.read(keyId);
    if (!metered) return [];
    const results = batch.map((job) => job.change(metered));
    const changed = JSON.stringify(metered.meter);
    if (changed === metered.stored) return results;
    const [, swapped] = await this.store.manager.query<[unknown, number]>(
      'UPDATE ai_gateway.key_meters SET meter = $3 WHERE key_id = $1 AND meter = $2',
      [keyId, metered.stored, changed],
    );
    return swapped === 1 ? results : undefined;
  }
}
