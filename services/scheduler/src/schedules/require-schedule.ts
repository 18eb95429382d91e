import { type Actor, Refusal } from '@warren/contracts';
import type { EntityManager } from 'typeorm';
import { type Tracked, withProgress } from './progress.ts';
import { scheduleRows } from './schedule-stream.ts';

/** Another organisation's schedule is as absent as one that never was. */
export async function requireSchedule(manager: EntityManager, { organisationId }: Actor, id: string): Promise<Tracked> {
  const [found] = await withProgress(manager, await manager.findBy(scheduleRows, { id, organisationId }));
  if (!found) throw new Refusal('NotFound', `There is no schedule ${id}.`);
  return found;
}
