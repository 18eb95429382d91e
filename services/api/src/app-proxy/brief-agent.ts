import { Agent, type AgentOptions } from 'node:http';
import type { Socket } from 'node:net';

/** Less than servers keep an idle connection, and well within the time that a pod serves on after it is told to stop. */
const REUSE_MS = 1000;

/**
 * Starts no request on a connection that is older than `REUSE_MS`. A Service picks a pod once for each connection, so a
 * busy one would otherwise stay with an old pod until that ends under it, and never reach a new replica.
 */
export class BriefAgent extends Agent {
  private readonly deadlines = new WeakMap<object, number>();

  constructor(options: AgentOptions = {}) {
    // Node skips sockets that have just ended only at the front of its list, so it must take them from there.
    super({ ...options, keepAlive: true, scheduling: 'fifo' });
  }

  override createConnection(...args: Parameters<Agent['createConnection']>) {
    const socket = super.createConnection(...args);
    if (socket) this.deadlines.set(socket, performance.now() + REUSE_MS);
    return socket;
  }

  override keepSocketAlive(socket: Socket): boolean {
    const leftMs = (this.deadlines.get(socket) ?? 0) - performance.now();
    // Node's types omit its answer, which is false if the server has said that it closes connections sooner.
    const keep = super.keepSocketAlive.bind(this) as (socket: Socket) => boolean;
    if (leftMs <= 0 || !keep(socket)) return false;
    // An agent ends a socket that times out while it is free, and leaves a busy one alone.
    socket.setTimeout(leftMs);
    return true;
  }
}
