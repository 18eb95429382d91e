import { unescape } from 'node:querystring';
import { type AddonConnection, type AddonType, invalidInput } from '@warren/contracts';

export const MASK = '***';

const SCHEMES: Partial<Record<string, { type: AddonType; port: number }>> = {
  amqp: { type: 'rabbitmq', port: 5672 },
  amqps: { type: 'rabbitmq', port: 5671 },
  postgres: { type: 'postgres', port: 5432 },
  postgresql: { type: 'postgres', port: 5432 },
  mongodb: { type: 'mongodb', port: 27_017 },
  'mongodb+srv': { type: 'mongodb', port: 27_017 },
  redis: { type: 'redis', port: 6379 },
  rediss: { type: 'redis', port: 6379 },
};

// Not `URL`, which refuses the several hosts of a MongoDB replica set.
const PARTS = /^([a-z+]+):\/\/(?:([^:/?#]*)(?::([^/?#]*))?@)?([^/?#@]+)(?:\/([^?#@]*))?(?:\?([^#]*))?$/i;
const ENDPOINT = /^(?:([\w.-]{1,253})|\[([\da-f:.]+)\])(?::(\d{1,5}))?$/i;
const SECRET_OPTION = /pass|pwd|secret|token|key|properties/i;

export interface Endpoint {
  host: string;
  port: number;
}

/** A connection string's parts, decoded. */
export interface Address {
  type: AddonType;
  scheme: string;
  username: string;
  password: string;
  /** As they were written, and as they read. */
  hosts: string;
  endpoints: [Endpoint, ...Endpoint[]];
  /** The vhost or the database. */
  path: string;
  query: string;
}

/** No message quotes the text, of which any part may be a password in the wrong place. */
const refusal = (message: string, fix?: string) => invalidInput([{ field: 'connectionString', message, fix }]);

const malformed = () =>
  refusal(
    'Must be like scheme://user:password@host:port/name.',
    'Percent-encode any of / ? # % in the password, such as %2F for /.',
  );

function decode(text = ''): string {
  try {
    const decoded = decodeURIComponent(text);
    if (decoded.isWellFormed() && !/\p{Cc}/u.test(decoded)) return decoded;
  } catch {
    // A `%` that begins no escape.
  }
  throw malformed();
}

/** Stricter than `encodeURIComponent`, whose `'` and `(` trip some clients and shells. */
const encode = (text: string) =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

function readEndpoint(text: string, defaultPort: number): Endpoint {
  const [, name, ipv6, port = defaultPort] = ENDPOINT.exec(text) ?? [];
  const host = name ?? ipv6;
  if (!host || Number(port) < 1 || Number(port) > 65_535) throw malformed();
  return { host, port: Number(port) };
}

export function readAddress(text: string): Address {
  const [, written, username, password, hosts = '', path, query = ''] = PARTS.exec(text) ?? [];
  if (written === undefined || /[\s\p{Cc}]/u.test(query) || !query.isWellFormed()) throw malformed();
  const scheme = written.toLowerCase();
  const known = Object.hasOwn(SCHEMES, scheme) ? SCHEMES[scheme] : undefined;
  if (!known) throw refusal(`Must begin with one of ${Object.keys(SCHEMES).join(', ')}.`);
  // An `@` in an option's name is the end of a password that a `?` cut short.
  if (/(?:^|&)[^=&]*@/.test(query)) throw malformed();
  const { type } = known;
  const [first, ...others] = hosts.split(',').map((each) => readEndpoint(each, known.port));
  if (!first || (others.length > 0 && scheme !== 'mongodb')) throw refusal('Must name one host.');
  return {
    ...{ type, scheme, hosts, query },
    username: decode(username),
    password: decode(password),
    endpoints: [first, ...others],
    // Clients disagree on what an empty vhost means, so it is spelt out.
    path: decode(path) || (type === 'rabbitmq' ? '/' : ''),
  };
}

function write({ scheme, username, hosts, path, query }: Omit<Address, 'type' | 'endpoints'>, password: string) {
  const login = username || password ? `${encode(username)}${password && `:${password}`}@` : '';
  return `${scheme}://${login}${hosts}${path || query ? `/${encode(path)}` : ''}${query && `?${query}`}`;
}

export const writeAddress = (address: Omit<Address, 'type' | 'endpoints'>): string =>
  write(address, encode(address.password));

export function connectionOf({ id, label }: { id: string; label: string }, address: Address): AddonConnection {
  const { type, username, password, endpoints, path } = address;
  const place = type === 'rabbitmq' ? { vhost: path } : path && { database: path };
  return { id, type, label, connectionString: writeAddress(address), ...endpoints[0], username, password, ...place };
}

/** The same without the password, or any option that may be one. */
export function maskedConnectionOf(addon: { id: string; label: string }, address: Address): AddonConnection {
  const password = address.password && MASK;
  const query = address.query.replace(/([^&=]+)=[^&]*/g, (option, name: string) =>
    SECRET_OPTION.test(unescape(name)) ? `${name}=${MASK}` : option,
  );
  return { ...connectionOf(addon, address), password, connectionString: write({ ...address, query }, password) };
}
