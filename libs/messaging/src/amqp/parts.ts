import type { Protocol } from '../core/protocol.ts';
import type { Courier } from './courier.ts';
import type { Publisher } from './publisher.ts';
import type { Topology } from './topology.ts';

/** What a consumer needs from its bus. */
export interface BusParts {
  protocol: Protocol;
  topology: Topology;
  publisher: Publisher;
  courier: Courier;
}
