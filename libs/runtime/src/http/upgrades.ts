import { type IncomingMessage, type Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const upgrading = new WeakSet<IncomingMessage>();

/** Any other upgrade, such as the `h2c` that some clients offer with each request, is ignored, and its body is read. */
export const asksForWebSocket = ({ method, headers }: IncomingMessage): boolean =>
  method === 'GET' &&
  headers.upgrade?.toLowerCase() === 'websocket' &&
  !headers['transfer-encoding'] &&
  !Number(headers['content-length']);

/** If so, a route may answer 101 with `flushHeaders` and then use `request.socket`. Any other answer closes it. */
export const isWebSocketUpgrade = (request: IncomingMessage): boolean => upgrading.has(request);

/** Turns WebSocket handshakes into ordinary requests, so that they are routed, refused and logged like any other. */
export class Upgrades {
  private readonly sockets = new Set<Socket>();

  constructor(server: Server) {
    server.on('upgrade', (request: IncomingMessage, socket: Socket, head: Buffer) => {
      upgrading.add(request);
      this.sockets.add(socket);
      socket.once('close', () => this.sockets.delete(socket));
      // The server has let go of the socket, with its handling of errors and of a client that leaves.
      socket.on('error', () => socket.destroy());
      socket.once('end', () => socket.destroySoon());
      if (head.length > 0) socket.unshift(head);

      const response = new ServerResponse(request);
      response.shouldKeepAlive = false;
      try {
        response.assignSocket(socket);
      } catch {
        // It was pipelined behind a request that has no answer yet. An error thrown from here would end the process.
        socket.destroy();
        return;
      }
      socket.on('drain', () => response.emit('drain'));
      response.once('finish', () => socket.destroySoon());
      server.emit('request', request, response);
    });
  }

  closeAll(): void {
    for (const socket of this.sockets) socket.destroy();
  }
}
