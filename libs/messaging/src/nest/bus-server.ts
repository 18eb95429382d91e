import { type CustomTransportStrategy, type MessageHandler, Server } from '@nestjs/microservices';
import { isObservable, lastValueFrom } from 'rxjs';
import type { Bus } from '../bus.ts';
import { type Binding, BUS_TRANSPORT } from './binding.ts';

/** Serves the `@Rpc`, `@OnEvent` and `@OnNotice` methods of an application's controllers on a bus. */
export class BusServer extends Server implements CustomTransportStrategy {
  override transportId = BUS_TRANSPORT;
  private readonly methods: { binding: Binding; handler: MessageHandler }[] = [];

  constructor(private readonly bus: Bus) {
    super();
  }

  override addHandler(
    pattern: string,
    handler: MessageHandler,
    isEventHandler?: boolean,
    extras: { binding?: Binding } = {},
  ): void {
    const { binding } = extras;
    // Nest also offers the handlers that name no transport. Without a contract, they are another server's.
    if (!binding) return;
    if (binding.exclusive && this.getHandlerByPattern(pattern)) throw new Error(`Two methods handle ${pattern}.`);
    super.addHandler(pattern, handler, isEventHandler, extras);
    this.methods.push({ binding, handler });
  }

  listen(callback: (error?: unknown) => void): void {
    this.attachAll().then(() => callback(), callback);
  }

  /** Leaves the bus open, because its owner may still have an outbox to flush. */
  close(): Promise<void> {
    return this.bus.drain();
  }

  on(): never {
    throw new Error('BusServer emits no events. Use `onReconnect` and `isReady` of the bus.');
  }

  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- Nest fixes this signature.
  unwrap<Unwrapped = Bus>(): Unwrapped {
    return this.bus as Unwrapped;
  }

  private async attachAll(): Promise<void> {
    await Promise.all(
      this.methods.map(({ binding, handler }) =>
        binding.attach(this.bus, async (message, context) => {
          // Interceptors and exception filters turn the outcome into an observable.
          const outcome: unknown = await handler(message, context);
          return isObservable(outcome) ? lastValueFrom(outcome, { defaultValue: undefined }) : outcome;
        }),
      ),
    );
  }
}
