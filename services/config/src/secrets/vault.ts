import { Refusal } from '@warren/contracts';
import { defineTable, type Transaction } from '@warren/event-store';
import type { Logger } from '@warren/runtime';
import { Any, type EntityManager, In, Not } from 'typeorm';
import { type Place, placeColumns } from '../storage/named.ts';
import { type Envelope, type MasterKey, rewrap, seal, unseal, type Wrapping } from './envelope.ts';

/** No read model: this table is the only copy of the values. */
export const secretValues = defineTable<Envelope>('secret_values', {
  ...placeColumns,
  masterKeyId: { type: 'text' },
  wrappedKey: { type: 'bytea' },
  ciphertext: { type: 'bytea' },
});

/** Small enough that one call ends well within its timeout, and holds up other writes only briefly. */
const REWRAP_BATCH = 2000;
/** Writes and rotations take turns, so that no value is written under a key that a rotation has just emptied. */
const LOCK = 'vault';

const lacksMasterKey = () =>
  new Refusal('Unavailable', 'A replica of config lacks the master key in use. Check its WARREN_ENCRYPTION_KEY.');

/** The values of secrets, under the master keys that this replica holds. */
export class Vault {
  private readonly keys: Map<string, MasterKey>;

  constructor(
    private readonly current: MasterKey,
    private readonly previous: MasterKey | undefined,
    private readonly logger: Logger,
  ) {
    this.keys = new Map((previous ? [previous, current] : [current]).map((key) => [key.id, key]));
  }

  /** The number of values under a master key that this replica lacks. */
  countUnreadable(manager: EntityManager): Promise<number> {
    return manager.countBy(secretValues, { masterKeyId: Not(In([...this.keys.keys()])) });
  }

  /** Those of `names` that exist. */
  async read(manager: EntityManager, organisationId: string, names: string[]): Promise<Record<string, string>> {
    if (names.length === 0) return {};
    const envelopes = await manager.findBy(secretValues, { organisationId, name: Any(names) });
    return Object.fromEntries(envelopes.map((envelope) => [envelope.name, this.open(envelope)]));
  }

  async write(transaction: Transaction, place: Place, value: string): Promise<void> {
    await this.takeTurn(transaction);
    const envelope = seal(await this.keyForWriting(transaction.manager), place, value);
    await transaction.manager.upsert(secretValues, envelope, ['organisationId', 'name']);
  }

  async erase(transaction: Transaction, place: Place): Promise<void> {
    await transaction.manager.delete(secretValues, place);
  }

  /** Moves one batch from the previous master key to the current one. */
  async rotate(transaction: Transaction): Promise<{ rewrapped: number; remaining: number }> {
    await this.takeTurn(transaction);
    const { manager } = transaction;
    const where = { masterKeyId: Not(this.current.id) };
    const select = { organisationId: true, name: true, masterKeyId: true, wrappedKey: true };
    const batch = await manager.find(secretValues, { select, where, take: REWRAP_BATCH });
    const moved = batch.flatMap((wrapping) => this.moveToCurrent(wrapping) ?? []);
    await manager.query(
      `UPDATE config.secret_values AS stored SET master_key_id = $1, wrapped_key = moved.wrapped_key
       FROM unnest($2::uuid[], $3::text[], $4::bytea[]) AS moved (organisation_id, name, wrapped_key)
       WHERE stored.organisation_id = moved.organisation_id AND stored.name = moved.name`,
      [
        this.current.id,
        moved.map((row) => row.organisationId),
        moved.map((row) => row.name),
        moved.map((row) => row.wrappedKey),
      ],
    );
    return { rewrapped: moved.length, remaining: await manager.countBy(secretValues, where) };
  }

  private async takeTurn(transaction: Transaction): Promise<void> {
    await transaction.lock(LOCK);
    if ((await this.countUnreadable(transaction.manager)) > 0) throw lacksMasterKey();
  }

  /** The previous key stays in use until a rotation begins, because replicas that know only that one may still be up. */
  private async keyForWriting(manager: EntityManager): Promise<MasterKey> {
    const { current, previous } = this;
    const isInUse = ({ id }: MasterKey) => manager.existsBy(secretValues, { masterKeyId: id });
    return previous && (await isInUse(previous)) && !(await isInUse(current)) ? previous : current;
  }

  private keyOf({ masterKeyId }: Wrapping): MasterKey {
    const key = this.keys.get(masterKeyId);
    if (!key) throw lacksMasterKey();
    return key;
  }

  private open(envelope: Envelope): string {
    const value = unseal(this.keyOf(envelope), envelope);
    if (value === undefined) throw new Refusal('Conflict', `The secret ${envelope.name} is damaged. Set it again.`);
    return value;
  }

  private moveToCurrent(wrapping: Wrapping): Wrapping | undefined {
    const moved = rewrap(this.keyOf(wrapping), this.current, wrapping);
    const { organisationId, name } = wrapping;
    if (!moved) this.logger.error({ organisationId, secret: name }, 'A secret is damaged. Set it again, or delete it');
    return moved;
  }
}
