import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { listen } from './ports.ts';

export interface RecordedRequest {
  method: string;
  /** The path and the query, as sent. */
  url: string;
  headers: IncomingHttpHeaders;
  body: string;
  rawBody: Buffer;
}

/** Answers through `response`, as in `node:http`. A handler that never ends it makes the caller time out. */
export type HttpHandler = (request: RecordedRequest, response: ServerResponse) => unknown;

export interface TestHttpServer {
  /** Such as `http://127.0.0.1:40123`, with no closing slash. */
  url: string;
  requests: RecordedRequest[];
  close(): Promise<void>;
}

async function record(incoming: IncomingMessage): Promise<RecordedRequest> {
  const rawBody = await buffer(incoming);
  const { method = 'GET', url = '/', headers } = incoming;
  return { method, url, headers, body: rawBody.toString(), rawBody };
}

/** A loopback server that records each request, body included, before `handler` sees it. The default answers 200. */
export async function startHttpServer(handler: HttpHandler = (_, response) => response.end()): Promise<TestHttpServer> {
  const requests: RecordedRequest[] = [];
  const server = createServer((incoming, response) => {
    record(incoming)
      .then((request) => {
        requests.push(request);
        return handler(request, response);
      })
      .catch((error: unknown) => {
        if (response.headersSent) response.destroy();
        else response.writeHead(500).end(String(error));
      });
  });
  const port = await listen(server);
  return {
    url: `http://127.0.0.1:${port}`,
    requests,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
