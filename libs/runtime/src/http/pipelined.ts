import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const queues = new WeakMap<Socket, Set<ServerResponse>>();

function watch(socket: Socket): Set<ServerResponse> {
  const queue = new Set<ServerResponse>();
  queues.set(socket, queue);
  socket.once('close', () => {
    for (const response of queue) response.destroy();
  });
  return queue;
}

/**
 * For a response that waits behind another on its connection. If an upgrade or a CONNECT follows, Node lets go of the
 * connection and never closes that response, so whatever counts it as under way would do so for good.
 */
export function closeWithConnection(response: ServerResponse): void {
  const { socket } = response.req;
  const queue = queues.get(socket) ?? watch(socket);
  queue.add(response);
  response.once('close', () => queue.delete(response));
}
