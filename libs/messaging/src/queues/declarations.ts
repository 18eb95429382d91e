import type { Channel } from 'amqplib';
import type { Link } from '../amqp/link.ts';

/** Something that must be on the broker before a message is sent. */
export interface Need {
  id: string;
  declare: (channel: Channel) => Promise<unknown>;
  /** The default is until it is forgotten. */
  trustedForMs?: number;
}

const MAX_REMEMBERED = 10_000;

/** Remembers what has been declared, so that a message costs one round trip. */
export class Declarations {
  private readonly known = new Map<string, { done: Promise<unknown>; until: number }>();

  constructor(private readonly link: Link) {}

  ensure({ id, declare, trustedForMs = Infinity }: Need): Promise<unknown> {
    const known = this.known.get(id);
    if (known && performance.now() < known.until) return known.done;
    if (this.known.size >= MAX_REMEMBERED) this.known.clear();

    const entry = { done: this.link.onSpareChannel(declare), until: Infinity };
    this.known.set(id, entry);
    entry.done.then(
      () => (entry.until = performance.now() + trustedForMs),
      () => this.known.delete(id),
    );
    return entry.done;
  }

  forget(needs?: readonly Need[]): void {
    if (!needs) this.known.clear();
    else for (const { id } of needs) this.known.delete(id);
  }
}
