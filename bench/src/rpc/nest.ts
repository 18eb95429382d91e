import 'reflect-metadata';
import { Controller, Logger, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  ClientRMQ,
  Ctx,
  MessagePattern,
  Payload,
  RmqContext,
  type RmqOptions,
  Transport as Transports,
} from '@nestjs/microservices';
import type { Channel, Message } from 'amqplib';
import { firstValueFrom } from 'rxjs';
import { answer, IN_FLIGHT, type Request, type Setting, type Transport } from './workload.ts';

const queueOf = ({ namespace, durability }: Setting) => `${namespace}.nest.${durability}`;

function optionsFor(setting: Setting): NonNullable<RmqOptions['options']> {
  const { url, durability } = setting;
  return {
    urls: [url],
    queue: queueOf(setting),
    queueOptions: { durable: true, arguments: { 'x-queue-type': durability === 'durable' ? 'quorum' : 'classic' } },
    persistent: durability === 'durable',
    socketOptions: { noDelay: true, connectionOptions: { noDelay: true } },
  };
}

@Controller()
class Measurer {
  @MessagePattern('acknowledged')
  acknowledged(@Payload() request: Request, @Ctx() context: RmqContext) {
    // Nest leaves this to the handler.
    (context.getChannelRef() as Channel).ack(context.getMessage() as Message);
    return answer(request);
  }

  @MessagePattern('unacknowledged')
  unacknowledged(@Payload() request: Request) {
    return answer(request);
  }
}

@Module({ controllers: [Measurer] })
class MeasurerModule {}

export const nest: Transport = {
  async serve(setting) {
    const acks = setting.durability === 'unacknowledged' ? { noAck: true } : { noAck: false, prefetchCount: IN_FLIGHT };
    const options = { ...optionsFor(setting), ...acks };
    const app = await NestFactory.createMicroservice(MeasurerModule, {
      transport: Transports.RMQ,
      options,
      logger: ['error'],
    });
    await app.listen();
  },

  connect(setting) {
    Logger.overrideLogger(['error']);
    const client = new ClientRMQ(optionsFor(setting));
    const pattern = setting.durability === 'unacknowledged' ? 'unacknowledged' : 'acknowledged';
    return { call: (request) => firstValueFrom(client.send(pattern, request)), close: () => client.close() };
  },

  queues: (setting) => [queueOf(setting)],
};
