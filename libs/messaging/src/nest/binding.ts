import type { Bus, Handler } from '../bus.ts';

export const BUS_TRANSPORT = Symbol('bus transport');

/** What a decorator tells the server about a method, through Nest's handler extras. */
export interface Binding {
  /** A second method with this pattern would silently take half of the first one's messages. */
  exclusive: boolean;
  attach: (bus: Bus, method: Handler<unknown, unknown>) => Promise<void>;
}
