export interface Pooled {
  /** Whether it is as good as new. */
  isReusable(): boolean;
  /** Also ends whatever it is doing. It never rejects. */
  close(): Promise<void>;
}

interface Bounds {
  most: number;
  mostPerKey: number;
  idleMs: number;
}

export interface Order<Resource> {
  /** Only orders with the same key share a resource. */
  key: string;
  signal: AbortSignal;
  open: () => Promise<Resource>;
}

/** Stops waiting when the signal aborts. The work goes on. */
export function untilAborted<Value>(signal: AbortSignal, work: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Lends each resource to one step at a time. Steps beyond the bounds wait their turn. */
export class Pool<Resource extends Pooled> {
  /** Oldest first. */
  private readonly idle = new Map<Resource, { key: string; timer: NodeJS.Timeout }>();
  private readonly lent = new Set<Order<Resource>>();
  private readonly waiting = new Map<Order<Resource>, () => void>();

  constructor(private readonly bounds: Bounds) {}

  async use<Value>(order: Order<Resource>, work: (resource: Resource) => Promise<Value>): Promise<Value> {
    const { key, signal } = order;
    let resource: Resource | undefined;
    try {
      await untilAborted(signal, this.turnOf(order));
      resource = this.takeIdle(key) ?? (await order.open());
      signal.throwIfAborted();
      return await untilAborted(signal, work(resource));
    } finally {
      if (resource?.isReusable() && !signal.aborted) this.keep(key, resource);
      else await resource?.close();
      this.waiting.delete(order);
      this.lent.delete(order);
      this.admit();
    }
  }

  /** Closes what is idle. The pool can still be used. */
  async close(): Promise<void> {
    await Promise.all([...this.idle.keys()].map((resource) => this.remove(resource).close()));
  }

  private turnOf(order: Order<Resource>): Promise<void> {
    return new Promise((resolve) => {
      this.waiting.set(order, resolve);
      this.admit();
    });
  }

  private admit(): void {
    for (const [order, proceed] of this.waiting) {
      if (this.lent.size >= this.bounds.most) return;
      if ([...this.lent].filter(({ key }) => key === order.key).length >= this.bounds.mostPerKey) continue;
      this.waiting.delete(order);
      this.lent.add(order);
      proceed();
    }
  }

  /** Gives nothing if a new one must be opened, and then makes room for it. */
  private takeIdle(key: string): Resource | undefined {
    for (const [resource, kept] of [...this.idle].reverse()) {
      if (kept.key !== key) continue;
      if (resource.isReusable()) return this.remove(resource);
      void this.remove(resource).close();
    }
    const [oldest] = this.idle.keys();
    if (oldest && this.idle.size + this.lent.size > this.bounds.most) void this.remove(oldest).close();
    return undefined;
  }

  private keep(key: string, resource: Resource): void {
    const timer = setTimeout(() => void this.remove(resource).close(), this.bounds.idleMs).unref();
    this.idle.set(resource, { key, timer });
  }

  private remove(resource: Resource): Resource {
    clearTimeout(this.idle.get(resource)?.timer);
    this.idle.delete(resource);
    return resource;
  }
}
