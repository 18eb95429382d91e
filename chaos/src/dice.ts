import { hash } from 'node:crypto';

/** Each throw follows from the seed and its label alone, so the order in which things happen changes none. */
export class Dice {
  constructor(private readonly seed: number) {}

  /** A whole number from `least` to `most`. */
  between(label: string, least: number, most: number): number {
    return least + (hash('sha256', `${this.seed} ${label}`, 'buffer').readUInt32BE() % (most - least + 1));
  }

  oneIn(label: string, count: number): boolean {
    return this.between(label, 1, count) === 1;
  }

  shuffled<Item extends { name: string }>(items: Item[]): Item[] {
    const place = ({ name }: Item) => this.between(`place of ${name}`, 0, 2 ** 31);
    return items.toSorted((a, b) => place(a) - place(b));
  }
}
