import { randomUUID } from 'node:crypto';
import type { Options } from 'amqplib';
import { z } from 'zod';
import type { BusParts } from '../amqp/parts.ts';
import { headersFor, JSON_TYPE } from '../amqp/properties.ts';
import type { Route } from '../amqp/publisher.ts';
import type { Topology } from '../amqp/topology.ts';
import { BusError, codeOf } from '../bus-error.ts';
import { APPENDED_AT, maxMessageBytesOf } from '../stations/stream.ts';
import { encodeBody } from './bodies.ts';
import { checked, invalid, milliseconds, shortText } from './checks.ts';
import { declare, type Target } from './declare.ts';
import { bytes } from './definitions.ts';
import { originHeaders } from './envelope.ts';
import { isReserved, sizeOfHeader, sizeOfHeaders } from './headers.ts';
import type { SendOptions } from './queues.ts';

const MAX_HEADER_BYTES = 32 * 1024;

const headersSchema = z.record(z.string(), z.unknown()).superRefine((headers, context) => {
  const refuse = (message: string, ...path: string[]) => context.addIssue({ code: 'custom', message, path });
  for (const [name, value] of Object.entries(headers)) {
    if (isReserved(name)) refuse('Reserved for the broker or the library', name);
    else if (sizeOfHeader(name, value) === Infinity) refuse('AMQP cannot carry this name or value', name);
  }
  const size = sizeOfHeaders(headers);
  if (size > MAX_HEADER_BYTES && size < Infinity) refuse('May be 32 KiB at most');
});

const optionsSchema = z
  .strictObject({
    requestId: z.string(),
    messageId: shortText,
    routingKey: shortText,
    headers: headersSchema,
    priority: z.int().min(0).max(255),
    ttlMs: milliseconds,
    delayMs: milliseconds,
    persistent: z.boolean(),
    mandatory: z.boolean(),
    contentType: shortText,
    correlationId: shortText,
    replyTo: shortText,
  })
  .partial();

/** Refuses an option that the broker would silently ignore. */
function checkOptions(target: Target, options: SendOptions): void {
  const what = `options for ${target.name}`;
  const { routingKey, priority = 0, ttlMs, delayMs } = checked(optionsSchema, options, what);
  const refuse = (field: keyof SendOptions, message: string) => invalid(what, [{ field, message }]);
  if (routingKey !== undefined && target.kind !== 'exchange') throw refuse('routingKey', 'Only for an exchange');
  if (delayMs && ttlMs !== undefined) {
    throw refuse('ttlMs', 'The broker takes it off a delayed message. Give the queue a TTL instead');
  }
  if (target.kind === 'queue' && !target.existing && priority > (target.maxPriority ?? 0)) {
    throw refuse('priority', `The queue's maxPriority is ${target.maxPriority ?? 'not set'}`);
  }
  const unordered = (['priority', 'ttlMs', 'delayMs'] as const).find((option) => options[option] !== undefined);
  if (target.kind === 'station' && unordered) throw refuse(unordered, 'Not for a station');
}

function routeTo(topology: Topology, target: Target, { routingKey = '' }: SendOptions): Route {
  const { name, kind } = target;
  // Two definitions of one name may differ, and the broker should be the judge of that.
  const id = JSON.stringify(target, (key, value: unknown) => (key === 'payload' ? undefined : value));
  const needs: Route['needs'] = [{ id, declare: (channel) => declare(channel, topology, target) }];
  if (kind === 'exchange') {
    return { name: routingKey ? `${name} with the key ${routingKey}` : name, exchange: name, routingKey, needs };
  }
  // The message comes back if there is no such queue, and asking first would take more permissions.
  const isTakenOnTrust = kind === 'queue' && target.existing && !target.bindings?.length;
  return { name, exchange: '', routingKey: name, needs: isTakenOnTrust ? [] : needs };
}

function propertiesOf(target: Target, options: SendOptions, headers: object): Options.Publish {
  return {
    persistent: options.persistent ?? true,
    mandatory: options.mandatory ?? true,
    contentType: options.contentType ?? (target.payload === bytes ? 'application/octet-stream' : JSON_TYPE),
    messageId: options.messageId ?? randomUUID(),
    correlationId: options.correlationId,
    replyTo: options.replyTo,
    priority: options.priority,
    expiration: options.ttlMs,
    headers: { ...options.headers, ...headersFor(options), ...headers },
  };
}

export async function send(parts: BusParts, target: Target, payload: unknown, options: SendOptions): Promise<void> {
  const { protocol, topology, publisher } = parts;
  checkOptions(target, options);
  const content = encodeBody(protocol, target.name, target.payload, payload);
  if (target.kind === 'station' && content.length + sizeOfHeaders(options.headers) > maxMessageBytesOf(target)) {
    const limit = `${maxMessageBytesOf(target)} bytes at most: see maxMessageBytes`;
    throw new BusError('TooLarge', `A message for ${target.name} may be ${limit}.`);
  }

  const route = routeTo(topology, target, options);
  if (options.delayMs) {
    const properties = propertiesOf(target, options, originHeaders(route.exchange, route.routingKey));
    return publisher.sendLater(options.delayMs, route, content, properties);
  }
  const properties = propertiesOf(target, options, target.kind === 'station' ? { [APPENDED_AT]: Date.now() } : {});
  try {
    await publisher.send(route, content, properties);
  } catch (error) {
    const isOurs = target.kind === 'station' || (target.kind === 'queue' && !target.existing);
    if (!isOurs || codeOf(error) !== 'Unroutable') throw error;
    // It was deleted since it was declared, and the publisher now declares it again.
    await publisher.send(route, content, properties);
  }
}
