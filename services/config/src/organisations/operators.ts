import { type Actor, Refusal, requireScope, type Scope } from '@warren/contracts';
import type { EntityManager } from 'typeorm';
import { organisations } from './organisation-stream.ts';

/** Operators are the owners of the first organisation. They alone do what concerns every organisation. */
export async function requireOperator(manager: EntityManager, actor: Actor, scope: Scope): Promise<void> {
  if (actor.role !== 'owner' || !(await manager.existsBy(organisations, { id: actor.organisationId, isFirst: true }))) {
    throw new Refusal('Forbidden', 'Only an owner of the first organisation may do this.');
  }
  requireScope(actor, scope);
}
