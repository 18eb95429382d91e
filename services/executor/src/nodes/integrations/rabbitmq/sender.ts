import { BusError, bytes, defineExchange, defineQueue, type SendOptions } from '@warren/messaging';
import { type BrokerAddress, BrokerFault, brokerFault, isAbsence, UserBroker } from '@warren/runtime/user-broker';
import { StepFailure } from '../../../steps/step-failure.ts';
import { connectionFailure, type Guard } from '../network.ts';
import type { Pooled } from '../pool.ts';
import { invalidSetting } from '../settings.ts';
import type { Settings } from './settings.ts';

/** With the empty exchange, the routing key names a queue. */
export interface Destination extends Pick<Settings, 'declare' | 'exchangeType'> {
  exchange: string;
  routingKey: string;
}

const CODES: Record<Exclude<BrokerFault['kind'], 'address'>, string> = {
  login: 'AuthenticationFailed',
  tls: 'TlsError',
  refusal: 'MessageRefused',
  connection: 'ConnectionError',
};

function failureOf({ kind, message }: BrokerFault): StepFailure {
  if (kind === 'address') return invalidSetting(['url'], message);
  return new StepFailure(CODES[kind], message, { retryable: kind === 'connection' });
}

/** Another attempt may find it made or bound, as by a consumer that starts. */
const unroutable = (message: string) => new StepFailure('Unroutable', message, { retryable: true });

function absent({ exchange, routingKey }: Destination): StepFailure {
  const what = exchange ? `exchange ${exchange}` : `queue ${routingKey}`;
  return unroutable(`There is no ${what}. To have the step make it, set \`declare: true\`.`);
}

const existing = ({ exchange, routingKey }: Destination) =>
  exchange
    ? defineExchange({ name: exchange, payload: bytes, existing: true })
    : defineQueue({ name: routingKey, payload: bytes, existing: true });

/** One connection to a broker, which steps use in turn. */
export class Sender implements Pooled {
  private isSound = true;

  private constructor(private readonly broker: UserBroker) {}

  static async open(guard: Guard, address: BrokerAddress): Promise<Sender> {
    try {
      return new Sender(await UserBroker.open(guard, address));
    } catch (error) {
      throw error instanceof BrokerFault ? failureOf(error) : connectionFailure('RabbitMQ', error);
    }
  }

  isReusable(): boolean {
    return this.isSound && !this.broker.fault;
  }

  close(): Promise<void> {
    return this.broker.connection.close();
  }

  /** Resolves once the broker has confirmed the message. */
  async send(destination: Destination, content: Buffer, options: SendOptions): Promise<void> {
    const { exchange, routingKey, declare, exchangeType: type } = destination;
    const { broker } = this;
    try {
      const target = existing(destination);
      if (declare && (await broker.lacks(target))) {
        const made = { name: target.name, payload: bytes };
        await broker.connection.declare(
          exchange ? defineExchange({ ...made, type }) : defineQueue({ ...made, plain: true }),
        );
      }
      await broker.connection.send(target, content, exchange ? { ...options, routingKey } : options);
    } catch (error) {
      throw error instanceof BusError ? await this.explain(error, destination) : error;
    }
  }

  private async explain(error: BusError, destination: Destination): Promise<StepFailure> {
    const { exchange, routingKey } = destination;
    const { code, message } = error;
    if (code === 'InvalidInput') return new StepFailure('InvalidSetting', message);
    if (code === 'Unroutable' && exchange) {
      return unroutable(`No queue is bound to the exchange ${exchange} for the routing key "${routingKey}".`);
    }
    if (code === 'Unroutable' || isAbsence(error)) return absent(destination);
    if (code === 'Refused') return failureOf(brokerFault(message));
    this.isSound = false;
    if (this.broker.fault || code === 'Timeout') return failureOf(this.broker.fault ?? brokerFault(message));
    // The connection is fine, so the exchange has just been deleted, or a queue has turned the message down.
    if (await this.broker.lacks(existing(destination)).catch(() => false)) return absent(destination);
    const cause = 'RabbitMQ did not take the message, as when its queue is full.';
    return new StepFailure('MessageRefused', cause, { retryable: true });
  }
}
