import { type RpcExceptionFilter, UseFilters } from '@nestjs/common';
import { Ctx, MessagePattern, Payload } from '@nestjs/microservices';
import { throwError } from 'rxjs';
import type { ConsumeOptions, Handler, MessageContext } from '../bus.ts';
import type { EventContract, NoticeContract, PayloadOf, ReplyOf, RequestOf, RpcContract } from '../contracts.ts';
import type { JobContext } from '../jobs/job-context.ts';
import { type Binding, BUS_TRANSPORT } from './binding.ts';

/** Compiles only on a method that accepts `Message` and returns `Result`. */
export type HandlerDecorator<Message, Result, Context = MessageContext> = <
  Method extends Handler<Message, Result, Context>,
>(
  target: object,
  key: string | symbol,
  descriptor: TypedPropertyDescriptor<Method>,
) => void;

/** Answers the contract's requests with this method. */
export function Rpc<Contract extends RpcContract>(
  contract: Contract,
  options?: ConsumeOptions,
): HandlerDecorator<RequestOf<Contract>, ReplyOf<Contract>, JobContext> {
  return bind(contract.routingKey, {
    exclusive: true,
    attach: (bus, method) => bus.handle(contract, method, options),
  });
}

/** Handles the group's events with this method. Each is acknowledged when the method resolves. */
export function OnEvent<Contract extends EventContract>(
  contract: Contract,
  group: string,
  options?: ConsumeOptions,
): HandlerDecorator<PayloadOf<Contract>, unknown> {
  return bind(`${contract.routingKey} for ${group}`, {
    exclusive: true,
    attach: (bus, method) => bus.subscribe(contract, group, ignoringResult(method), options),
  });
}

/** Hears the contract's notices with this method. */
export function OnNotice<Contract extends NoticeContract>(
  contract: Contract,
): HandlerDecorator<PayloadOf<Contract>, unknown> {
  return bind(contract.routingKey, {
    exclusive: false,
    attach: (bus, method) => bus.listen(contract, ignoringResult(method)),
  });
}

// Nest's default filter would log the error and replace it, but the bus decides by its `code`.
const rethrow: RpcExceptionFilter = { catch: (error: unknown) => throwError(() => error) };

function bind(pattern: string, binding: Binding) {
  return (target: object, key: string | symbol, descriptor: PropertyDescriptor): void => {
    // Events too: Nest chains `EventPattern` handlers and reports their errors itself.
    MessagePattern(pattern, BUS_TRANSPORT, { binding })(target, key, descriptor);
    UseFilters(rethrow)(target, key, descriptor);
    Payload()(target, key, 0);
    Ctx()(target, key, 1);
  };
}

function ignoringResult(method: Handler<unknown, unknown>): Handler<unknown> {
  return async (message, context) => {
    await method(message, context);
  };
}
