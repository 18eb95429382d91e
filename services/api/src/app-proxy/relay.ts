import type { ClientRequest, IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { pipeline } from 'node:stream';
import { isWebSocketUpgrade } from '@warren/runtime';
import type { Admitted } from './admission.ts';
import { pageStages } from './page-rewriter.ts';
import { headersFromApp } from './response-headers.ts';
import type { Visit } from './visit.ts';

const ignore = () => undefined;

function passAnswer(answer: IncomingMessage, visit: Visit, admitted: Admitted): void {
  const { response } = visit;
  const headers = headersFromApp(answer, visit, admitted);
  const stages = visit.isNavigation ? pageStages(answer, visit) : [];
  if (stages.length > 0) {
    for (const name of ['content-length', 'content-encoding', 'etag', 'last-modified'])
      Reflect.deleteProperty(headers, name);
    // Whether the page gets a grant depends on who is signed in.
    if (!String(headers['cache-control']).includes('no-store')) headers['cache-control'] = 'private, no-cache';
  }
  response.writeHead(answer.statusCode ?? 502, headers);
  // A stream of events may be silent for long, and its client waits for the headers. `flushHeaders` would encode
  // their bytes a second time.
  if (!headers['content-length']) response.write(Buffer.alloc(0));
  pipeline([answer, ...stages, response], ignore);
}

function passSocket(answer: IncomingMessage, toApp: Socket, visit: Visit, admitted: Admitted): void {
  const { request, response } = visit;
  const headers = { ...headersFromApp(answer, visit, admitted), connection: 'Upgrade', upgrade: 'websocket' };
  response.writeHead(101, headers).flushHeaders();
  // So that a peer which vanishes is noticed.
  for (const socket of [toApp, request.socket]) socket.setNoDelay(true).setKeepAlive(true, 30_000);
  pipeline(request.socket, toApp, ignore);
  pipeline(toApp, request.socket, ignore);
  // What is on its way to the app, such as the frame that says goodbye, still arrives.
  response.once('close', () => toApp.destroySoon());
}

/** Streams both ways. It rejects if the app gives no answer that can be passed on, and never tries twice. */
export function relay(upstream: ClientRequest, visit: Visit, admitted: Admitted): Promise<void> {
  const { request, response } = visit;
  const { promise, resolve, reject } = Promise.withResolvers<undefined>();
  const attempt = (pass: () => void) => {
    try {
      pass();
      resolve(undefined);
    } catch (error) {
      reject(error);
    }
  };
  let isUpgraded = false;
  upstream.on('error', reject);
  upstream.once('close', () => reject(new Error('The connection closed')));
  upstream.once('response', (answer) => attempt(() => passAnswer(answer, visit, admitted)));
  const leave = () => {
    // Either the client has left, or the answer came before the end of the body. Else the socket serves again.
    if (!isUpgraded && (!response.writableFinished || !upstream.writableEnded)) upstream.destroy();
    request.unpipe(upstream).resume();
  };
  if (response.destroyed || request.socket.destroyed) leave();
  else response.once('close', leave);

  if (isWebSocketUpgrade(request)) {
    upstream.once('upgrade', (answer, toApp, head) => {
      isUpgraded = true;
      toApp.on('error', ignore);
      if (head.length > 0) toApp.unshift(head);
      attempt(() => passSocket(answer, toApp, visit, admitted));
    });
    upstream.end();
  } else {
    request.pipe(upstream);
  }
  return promise;
}
