export { outboxAgeQuery } from '@warren/event-store';
export type { Logger } from 'pino';
export { withConnections } from './connections.ts';
export { AllowedFolders, PathRefused } from './files/allowed-folders.ts';
export { HttpHost } from './http/http-host.ts';
export { presentedKey } from './http/presented-key.ts';
export { problem, sendError, sendProblem, toProblem } from './http/problems.ts';
export { publicOrigin } from './http/public-origin.ts';
export { readBytes } from './http/read-bytes.ts';
export { REQUEST_ID_HEADER, requestIdOf, RUN_ID_HEADER } from './http/request-id.ts';
export { sendJson } from './http/send-json.ts';
export { isWarrenCookie } from './http/warren-cookies.ts';
export { isWebSocketUpgrade } from './http/upgrades.ts';
export { AddressRanges } from './network/address-ranges.ts';
export { clientAddress, networkOf } from './network/client-address.ts';
export { EgressError } from './network/egress-error.ts';
export { EgressPolicy } from './network/egress-policy.ts';
export { Egress, type EgressRequest, type EgressResponse, type Resolver } from './network/egress.ts';
export { reachableUrl } from './network/reachable-url.ts';
export { countDeadLetters } from './operations/dead-letters.ts';
export { orUnknown } from './operations/gauges.ts';
export { Readiness } from './operations/readiness.ts';
export * from './overload/index.ts';
export { type Attributes, attributes, Html, markup } from './pages/html.ts';
export { pageStyles } from './pages/styles.ts';
export { Retention } from './retention/retention.ts';
export { BUS, LOGGER, ServiceContext, type ServiceDefinition } from './service/definition.ts';
export { busCodec } from './service/connect-bus.ts';
export { DeploymentRefill } from './service/deployment-refill.ts';
export { EnvironmentCache } from './service/environment-cache.ts';
export { type Feature, partsOf } from './service/feature.ts';
export { KeyCache } from './service/key-cache.ts';
export { migrationNamesOf } from './service/migration-names.ts';
export { rebuildService } from './service/rebuild.ts';
export { type RunningServices, type StartOptions, startServices } from './service/start-services.ts';
export { type Env, readSettings, type Settings, settingsSchema, StartupError } from './settings.ts';
export {
  addToSpan,
  currentTraceparent,
  type Span,
  traceFiring,
  traceHeaders,
  tracer,
  type Tracer,
  within,
  withSpanId,
} from './tracing/spans.ts';
export { readTracingSettings } from './tracing/start-tracing.ts';
export * from './user-input/index.ts';
