export { brokerUrl, describeWithBroker } from './broker.ts';
export { createDatabase, type TestDatabase } from './database.ts';
export { eventually } from './eventually.ts';
export { startHttpServer, type HttpHandler, type RecordedRequest, type TestHttpServer } from './http-server.ts';
export { freePort } from './ports.ts';
export { startTcpProxy, type TcpProxy } from './tcp-proxy.ts';
export { type ApiOptions, type ApiReply, type Deployed, stackClient } from './stack/stack-client.ts';
export { neutralEnv, type Stack, type StackOptions, startStack } from './stack/stack.ts';
export { CLI_ENTRY } from './stack/warren-process.ts';
