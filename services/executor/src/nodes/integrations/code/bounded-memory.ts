// TypeScript describes this global only beside those of browsers.
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer; grow(pages: number): number };
};

const PAGES_PER_MIB = 16;

/** What QuickJS is built to start with. */
export const LEAST_MEMORY_MB = 16;

/** QuickJS's own limit counts allocations and not their sizes in WebAssembly, so the whole memory is bounded. */
export class BoundedMemory extends WebAssembly.Memory {
  /** Whether the last attempt to grow failed. The allocator follows a failure with smaller attempts. */
  isExhausted = false;

  constructor(mostMb: number) {
    super({ initial: LEAST_MEMORY_MB * PAGES_PER_MIB, maximum: mostMb * PAGES_PER_MIB });
  }

  override grow(pages: number): number {
    this.isExhausted = true;
    const before = super.grow(pages);
    this.isExhausted = false;
    return before;
  }
}
