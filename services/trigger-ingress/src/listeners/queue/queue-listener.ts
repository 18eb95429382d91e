import type { Json, QueueConfig, Refusal } from '@warren/contracts';
import { BusError, type Health } from '@warren/messaging';
import { type BrokerAddress, BrokerFault, brokerFault, UserBroker } from '@warren/runtime/user-broker';
import { backoffMs, type Listener, ListenerFault, type Surroundings, type Turn } from '../listener.ts';
import { connectionFault } from '../sources.ts';
import { Receiver } from './receiver.ts';
import { prepareQueue } from './topology.ts';

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 15_000;

const CODES: Record<BrokerFault['kind'], string> = {
  address: 'InvalidSettings',
  login: 'AuthenticationError',
  tls: 'TlsError',
  refusal: 'QueueError',
  connection: 'ConnectionError',
};

const faultOf = ({ kind, message }: BrokerFault) =>
  new ListenerFault(CODES[kind], kind === 'address' ? `The broker's address cannot be used. ${message}` : message);

/** A new login leaves it the same. */
function sourceOf({ url, addon, queue }: QueueConfig, surroundings: Surroundings): Json {
  if (url === undefined) return [addon === undefined ? null : (surroundings.addon?.id ?? addon), queue];
  const { hostname, pathname } = new URL(url.trim());
  return [hostname, pathname.replace(/^\/(?:%2f)?$/i, ''), queue];
}

/** A turn is one connection. Whatever ends it, each message that was not stored stays with the broker. */
export class QueueListener implements Listener {
  readonly source: Json;
  readonly firstPauseMs = 0;

  constructor(
    private readonly config: QueueConfig,
    private readonly surroundings: Surroundings,
  ) {
    this.source = sourceOf(config, surroundings);
  }

  pauseMs(failures: number): number {
    return backoffMs(Math.max(failures, 1), FIRST_PAUSE_MS, LONGEST_PAUSE_MS);
  }

  async takeTurn(turn: Turn): Promise<void> {
    const { signal } = this.surroundings;
    const broker = await this.open();
    const ended = Promise.withResolvers<never>();
    const stop = () => ended.reject(signal.reason);
    signal.addEventListener('abort', stop);
    try {
      signal.throwIfAborted();
      const started = this.consume(broker, turn, ended.reject).catch(ended.reject);
      // A success that is still being written must not land on top of the failure that ends the turn.
      await ended.promise.finally(() => (signal.aborted ? undefined : started));
    } catch (error) {
      if (error instanceof BusError) throw faultOf(broker.fault ?? brokerFault(error.message));
      throw error instanceof BrokerFault ? faultOf(broker.fault ?? error) : error;
    } finally {
      signal.removeEventListener('abort', stop);
      await broker.connection.close();
    }
  }

  private async open(): Promise<UserBroker> {
    const address = await this.address();
    return UserBroker.open(this.surroundings.egress, address).catch((error: unknown) => {
      throw error instanceof BrokerFault ? faultOf(error) : connectionFault('RabbitMQ', error);
    });
  }

  private async address(): Promise<BrokerAddress> {
    const { url, addon: reference, ca } = this.config;
    const { addon, organisationBroker } = this.surroundings;
    if (url !== undefined) return { url, ca };
    if (reference !== undefined) {
      if (!addon) throw new ListenerFault('MissingAddon', `There is no add-on with the id or label ${reference}.`);
      if (addon.type === 'rabbitmq') return { url: addon.connectionString, ca, isOwn: addon.origin === 'provisioned' };
      throw new ListenerFault('InvalidSettings', `${reference} is a ${addon.type} add-on, not rabbitmq.`);
    }
    try {
      return { url: await organisationBroker(), ca, isOwn: true };
    } catch (error) {
      const { code, message } = error as Refusal;
      throw code === 'Conflict'
        ? new ListenerFault('NoBroker', `The trigger has no \`url\` or \`addon\`. ${message}`)
        : new ListenerFault('Unavailable', `The organisation's broker could not be found: ${message}`);
    }
  }

  private async consume(broker: UserBroker, turn: Turn, end: (cause: unknown) => void): Promise<void> {
    const receiver = new Receiver(this.config, turn, end);
    broker.onHeld = ({ message }) => receiver.onHeld(message);
    const onHealth = (health: Health) => {
      if (!health.ok) end(brokerFault(health.problem));
    };
    const queue = await prepareQueue(broker, this.config);
    const options = { concurrency: this.config.prefetch, onHealth };
    const { health } = await broker.connection.consume(queue, receiver.handle, options);
    if (health.ok) await turn.confirm();
  }
}
