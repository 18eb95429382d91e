export { BusError } from './bus-error.ts';
export type { BusLogger, BusOptions, Codec } from './bus-options.ts';
export type { Bus, CallOptions, ConsumeOptions, Handler, MessageContext, PublishOptions } from './bus.ts';
export type { EventContract, NoticeContract, PayloadOf, ReplyOf, RequestOf, RpcContract } from './contracts.ts';
export type { Fault } from './core/decoding.ts';
export { InProcessBroker } from './in-process/in-process-broker.ts';
export type { DeadLetter } from './in-process/router.ts';
export { BusServer } from './nest/bus-server.ts';
export { type HandlerDecorator, OnEvent, OnNotice, Rpc } from './nest/decorators.ts';
