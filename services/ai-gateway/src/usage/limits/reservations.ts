import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { repeat, type Repeating } from '@warren/event-store';
import { LOGGER, type Logger } from '@warren/runtime';
import { AiError } from '../../upstream/index.ts';
import { admit, type Admitted, type Demand } from './admit.ts';
import { renew, settle } from './meter.ts';
import { Meters } from './meters.ts';

const UPKEEP_MS = 5000;
/** A reply waits this long at most for its settlement. */
const SETTLE_PATIENCE_MS = 1000;

export interface Reservation extends Admitted {
  id: string;
  keyId: string;
  /** Known once the call has ended. */
  usedTokens?: number;
}

/** This replica's claims on keys' limits: made before a call, renewed while it lasts, and settled after it. */
@Injectable()
export class Reservations implements OnModuleInit, OnApplicationShutdown {
  private readonly open = new Set<Reservation>();
  private upkeep?: Repeating;

  constructor(
    private readonly meters: Meters,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.upkeep = repeat(UPKEEP_MS, () => this.storeAll(), this.warn);
  }

  async onApplicationShutdown(): Promise<void> {
    await this.upkeep?.stop();
    await this.storeAll().catch(this.warn);
  }

  /** Throws a 429 if the call does not fit. Gives nothing if the key has no limits. */
  async reserve(keyId: string, demand: Demand): Promise<Reservation | undefined> {
    const id = randomUUID();
    const decision = { wasMade: false };
    const verdict = await this.meters
      .update(keyId, ({ meter, limits, now }) => {
        decision.wasMade = true;
        return admit(meter, limits, id, demand, now);
      })
      .catch((error: unknown) => {
        // The write may have got through all the same.
        if (decision.wasMade) this.open.add({ id, keyId, usedTokens: 0 });
        throw error;
      });
    if (verdict instanceof AiError) throw verdict;
    const reservation = verdict && { ...verdict, id, keyId };
    if (reservation) this.open.add(reservation);
    return reservation;
  }

  /** Never rejects: a settlement that cannot be stored now is stored later. */
  async settle(reservation: Reservation, usedTokens: number): Promise<void> {
    reservation.usedTokens = usedTokens;
    await Promise.race([this.store(reservation).catch(this.warn), sleep(SETTLE_PATIENCE_MS, null, { ref: false })]);
  }

  private async storeAll(): Promise<void> {
    await Promise.all([...this.open].map((reservation) => this.store(reservation)));
  }

  private async store(reservation: Reservation): Promise<void> {
    const { id, keyId, usedTokens } = reservation;
    await this.meters.update(keyId, ({ meter, now }) =>
      usedTokens === undefined ? renew(meter, id, now) : settle(meter, id, usedTokens, now),
    );
    if (usedTokens !== undefined) this.open.delete(reservation);
  }

  private readonly warn = (err: unknown) => this.logger.warn({ err }, "A key's reservation could not be stored yet");
}
