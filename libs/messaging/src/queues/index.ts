export { defineStation, type Retention, type Station } from '../stations/definition.ts';
export { type Binding, bytes, defineExchange, defineQueue, type Exchange, type Queue } from './definitions.ts';
export {
  type Envelope,
  type FollowOptions,
  type Gap,
  type Headers,
  type HeaderValue,
  type Health,
  PermanentFailure,
  type QueueContext,
  type QueueOptions,
  type Queues,
  type SendOptions,
  type StationContext,
  type Subscription,
} from './queues.ts';
export {
  type DeadLetterFilter,
  listDeadLetters,
  purgeDeadLetters,
  type QueuedDeadLetter,
  replayDeadLetters,
} from './dead-letters.ts';
