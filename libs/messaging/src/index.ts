export { type AmqpOptions, type Connection, connectAmqp } from './amqp/amqp-bus.ts';
export {
  deleteNamespace,
  type NamespaceContents,
  namespaceQueues,
  type QueueDepth,
  queueDepths,
} from './amqp/maintenance.ts';
export type { DialOptions } from './amqp/socket-options.ts';
export { BusError, JobError } from './bus-error.ts';
export type { BusLogger, BusOptions, Codec } from './bus-options.ts';
export type {
  Bus,
  CallOptions,
  ConsumeOptions,
  DispatchOptions,
  Handler,
  MessageContext,
  PublishOptions,
} from './bus.ts';
export { defineEvent, defineNotice } from './contracts.ts';
export type { EventContract, NoticeContract, PayloadOf, ReplyOf, RequestOf, RpcContract } from './contracts.ts';
export type { Fault, Input } from './core/decoding.ts';
export { InProcessBroker } from './in-process/in-process-broker.ts';
export type { DeadLetter } from './in-process/router.ts';
export type { JobContext } from './jobs/job-context.ts';
export { defineJob, type ErrorSchemas, type Job, type JobDefinition } from './jobs/job.ts';
export { jobQueue, jobReply } from './jobs/wire.ts';
export * from './queues/index.ts';
export { type ManagedWorker, type Recipient, WorkerManager } from './workers/manager.ts';
export {
  defineWorker,
  type RunningWorker,
  type Worker,
  type WorkerContext,
  type WorkerHandler,
  type WorkerOptions,
} from './workers/worker.ts';
