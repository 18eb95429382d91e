import type { IncomingMessage, ServerResponse } from 'node:http';
import { forwardingHeaders, locateGateway, locateIngress, type ServiceName } from '@warren/contracts';
import type { Bus, CallOptions } from '@warren/messaging';
import { clientAddress, problem, publicOrigin, sendProblem, type ServiceContext } from '@warren/runtime';

export interface Location {
  url: string;
  /** Proves to the service that a request comes from the api. */
  token?: string;
}

/** A service that serves some paths itself, and to which the api hands them. */
export interface Destination {
  service: ServiceName;
  /** How a client is told of it. */
  title: string;
  /** The setting that stands in for the address that its replicas report. */
  urlSetting: string;
  locate(bus: Bus, options: CallOptions): Promise<Location>;
  /** Added to a request, in place of any of the same name that the client sent. */
  headersFor?(request: IncomingMessage, replica: Location, context: ServiceContext): Record<string, string>;
  /** Answers for it when it cannot, in the form that its clients read. */
  refuse(response: ServerResponse, status: 502 | 503, message: string): void;
}

export const ingress: Destination = {
  service: 'trigger-ingress',
  title: 'The service that takes triggers',
  urlSetting: 'WARREN_INGRESS_URL',
  locate: (bus, options) => bus.call(locateIngress, {}, options),
  headersFor: (request, { token = '' }, context) => ({
    [forwardingHeaders.token]: token,
    [forwardingHeaders.clientAddress]: clientAddress(request, context.settings.WARREN_TRUSTED_PROXIES),
    [forwardingHeaders.origin]: publicOrigin(request, context),
  }),
  refuse: (response, status, detail) =>
    sendProblem(response, problem(status, { detail, ...(status === 503 && { code: 'Unavailable' }) })),
};

export const aiGateway: Destination = {
  service: 'ai-gateway',
  title: 'The AI gateway',
  urlSetting: 'WARREN_AI_GATEWAY_URL',
  locate: (bus, options) => bus.call(locateGateway, {}, options),
  refuse(response, status, message) {
    response.writeHead(status, { 'content-type': 'application/json', ...(status === 503 && { 'retry-after': '5' }) });
    response.end(
      JSON.stringify({ error: { message, type: 'server_error', param: null, code: 'gateway_unavailable' } }),
    );
  },
};
