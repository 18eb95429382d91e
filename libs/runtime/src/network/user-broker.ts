import type { LookupFunction } from 'node:net';
import { AMQP_URL_FAULT, isAmqpUrl, parseJson, stringifyJson } from '@warren/contracts';
import { BusError, type Connection, connectAmqp, type Exchange, type Queue } from '@warren/messaging';
import type { Egress } from './egress.ts';

export interface BrokerAddress {
  url: string;
  /** The certificate authorities to trust, as PEM text. */
  ca?: string;
  /**
   * Warren or its operator chose the host, as for a provisioned add-on. It is allowed on its own: the operator's list
   * would open it to every node.
   */
  isOwn?: boolean;
}

/** What the broker or the socket gave as a reason, sorted by what would put it right. */
export class BrokerFault extends Error {
  override readonly name = 'BrokerFault';

  constructor(
    readonly kind: 'address' | 'login' | 'tls' | 'refusal' | 'connection',
    message: string,
  ) {
    super(message);
  }
}

/** What the library says before the cause. */
const PREAMBLE = /^(?:RabbitMQ is not available|RabbitMQ refused .*?|Cannot declare .*?): /;

export function brokerFault(reason: string): BrokerFault {
  const words = reason.replace(PREAMBLE, '').trim().replace(/\.$/, '');
  if (words.includes('Login was refused'))
    return new BrokerFault('login', 'RabbitMQ refused the user or the password.');
  if (/ConnectionOpenOk|NOT_ALLOWED - (?:vhost|access to vhost)/.test(words)) {
    return new BrokerFault('login', 'RabbitMQ has no such virtual host, or the user may not open it.');
  }
  if (/NOT_FOUND|ACCESS_REFUSED|PRECONDITION_FAILED|RESOURCE_LOCKED/.test(words)) {
    return new BrokerFault('refusal', `RabbitMQ refused: ${words}.`);
  }
  if (/\bcertificate\b|:SSL routines:/i.test(words))
    return new BrokerFault('tls', `TLS with RabbitMQ failed: ${words}.`);
  return new BrokerFault('connection', `The connection to RabbitMQ failed: ${words}.`);
}

export const isAbsence = (error: unknown): boolean =>
  error instanceof BusError && error.code === 'Refused' && error.message.includes(': NOT_FOUND - no ');

/** Without the options, one of which would turn heartbeats off and let a dead connection look alive. */
function plainUrl(text: string): URL {
  if (!isAmqpUrl(text)) throw new BrokerFault('address', AMQP_URL_FAULT);
  const url = new URL(text.trim());
  url.search = '';
  return url;
}

/** Every attempt dials the addresses that the guard permitted, whatever the name has come to mean since. */
async function permittedLookup(guard: Pick<Egress, 'resolve'>, { hostname }: URL): Promise<LookupFunction> {
  const addresses = await guard.resolve(hostname.replace(/^\[|\]$/g, ''));
  return (_name, { all }, done) => {
    const [first] = addresses;
    if (all || !first) done(null, addresses);
    else done(null, first.address, first.family);
  };
}

/** A connection to a broker that a workflow names. Its owner replaces it after a `fault`, and so asks the guard again. */
export class UserBroker {
  readonly connection: Connection;
  /** Why the connection was first lost, or could not be made. */
  fault?: BrokerFault;

  /** Told each time that a failed message could not be moved out of its queue, and so is still held. */
  onHeld?: (fault: BrokerFault) => void;

  private constructor(url: URL, ca: string | undefined, lookup: LookupFunction | undefined) {
    // The reasons are for the workflow's owner, and not for the operator's log.
    const warn = ({ condition, reason = '' }: { condition?: string; reason?: string }) => {
      if (condition === 'outage') this.fault ??= brokerFault(reason);
      if (condition === 'held') this.onHeld?.(brokerFault(reason));
    };
    const logger = { warn, error: () => undefined };
    const codec = { parse: parseJson, stringify: stringifyJson };
    this.connection = connectAmqp(url.href, { codec, logger, lookup, tls: ca ? { ca } : undefined });
  }

  /** Rejects with an `EgressError`, the resolver's error, or a fault of the address. It connects in the background. */
  static async open(guard: Pick<Egress, 'resolve'>, { url: text, ca, isOwn }: BrokerAddress): Promise<UserBroker> {
    const url = plainUrl(text);
    if (ca && url.protocol === 'amqp:') {
      throw new BrokerFault('address', 'Must start with amqps://, since `ca` is set.');
    }
    return new UserBroker(url, ca, isOwn ? undefined : await permittedLookup(guard, url));
  }

  /** Asks about the name alone. Declaring what is there would fail, unless every argument matched. */
  async lacks({ kind, name, payload }: Queue | Exchange): Promise<boolean> {
    try {
      await this.connection.declare({ kind, name, payload, existing: true });
      return false;
    } catch (error) {
      if (isAbsence(error)) return true;
      throw error;
    }
  }
}
