import { once } from 'node:events';
import { isIP, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { connect as connectTls } from 'node:tls';
import type { AddonType } from '@warren/contracts';
import type { Address } from '../connection-string.ts';

/** A server that the egress guard has let through. A client is given its `ip`, so that it looks up no name again. */
export interface Reached {
  host: string;
  ip: string;
  port: number;
  /** Open, and not yet used. */
  socket: Socket;
  signal: AbortSignal;
}

export const LOGIN_MS = 10_000;

const ignore = () => undefined;
const servernameOf = ({ host }: Reached) => (isIP(host) ? undefined : host);

function optionOf({ query }: Address, ...names: string[]): string | undefined {
  return [...new URLSearchParams(query)].find(([name]) => names.includes(name.toLowerCase()))?.[1];
}

async function rabbitmq({ scheme, username, password, path }: Address, server: Reached): Promise<void> {
  const { connect } = await import('amqplib');
  const { ip: hostname, port, signal } = server;
  const login = username || password ? { username, password } : {};
  const target = { protocol: scheme, hostname, port, ...login, vhost: encodeURIComponent(path) };
  const socketOptions = { signal, servername: servernameOf(server) };
  const connection = await connect(target, socketOptions).catch((error: unknown) => {
    // All that the client says when the broker answers its choice of vhost by closing.
    if (!(error as Error).message.includes('got <ConnectionClose')) throw error;
    throw new Error('the vhost does not exist, or the user has no permissions in it');
  });
  await connection.on('error', ignore).close();
}

async function postgres(address: Address, server: Reached): Promise<void> {
  const { Client } = (await import('pg')).default;
  const { username: user, password, path } = address;
  if (!user) throw new Error('the connection string names no user');
  const mode = optionOf(address, 'sslmode') ?? 'prefer';
  async function logIn(isSecure: boolean) {
    const client = new Client({
      ...{ host: server.ip, port: server.port, user, database: path || user },
      // A function, or an empty password would give way to this process's own PGPASSWORD.
      password: () => password,
      ssl: isSecure && { servername: servernameOf(server), rejectUnauthorized: mode.startsWith('verify') },
      connectionTimeoutMillis: LOGIN_MS,
    }).on('error', ignore);
    await client.connect().finally(() => client.end());
  }
  await logIn(mode !== 'disable').catch((error: unknown) => {
    if (['allow', 'prefer'].includes(mode) && (error as Error).message.includes('does not support SSL'))
      return logIn(false);
    throw error;
  });
}

/** The others log in with this machine's own identity. */
const MONGODB_MECHANISMS = ['SCRAM-SHA-1', 'SCRAM-SHA-256', 'PLAIN'] as const;

async function mongodb(address: Address, server: Reached): Promise<void> {
  const { MongoClient } = await import('mongodb');
  const { scheme, username, password, path } = address;
  const isSeeded = scheme === 'mongodb+srv';
  const isSet = (...names: string[]) => optionOf(address, ...names) === 'true';
  const authMechanism = MONGODB_MECHANISMS.find((name) => name === optionOf(address, 'authmechanism'));
  const defaultSource = authMechanism === 'PLAIN' ? '$external' : (!isSeeded && path) || 'admin';
  const authSource = optionOf(address, 'authsource') ?? defaultSource;
  const client = new MongoClient(`mongodb://${isIP(server.ip) === 6 ? `[${server.ip}]` : server.ip}:${server.port}`, {
    // Or the server could name further hosts to dial.
    directConnection: true,
    serverSelectionTimeoutMS: LOGIN_MS / 2,
    connectTimeoutMS: LOGIN_MS / 2,
    socketTimeoutMS: LOGIN_MS / 2,
    tls: optionOf(address, 'tls', 'ssl') === undefined ? isSeeded : isSet('tls', 'ssl'),
    tlsInsecure: isSet('tlsinsecure') || isSet('tlsallowinvalidcertificates') || isSet('tlsallowinvalidhostnames'),
    servername: servernameOf(server),
    ...(username && { auth: { username, password }, authSource, authMechanism }),
  });
  try {
    await client.db('admin').command({ ping: 1 });
  } finally {
    await client.close();
  }
}

const MOST_REDIS_BYTES = 4096;

async function redis({ scheme, username, password, path }: Address, server: Reached): Promise<void> {
  const { host, signal } = server;
  let { socket } = server;
  if (scheme === 'rediss') {
    socket = connectTls({ socket, host, servername: servernameOf(server) }).on('error', ignore);
    await once(socket, 'secureConnect', { signal });
  }
  const commands = [
    ...(password ? [username ? ['AUTH', username, password] : ['AUTH', password]] : []),
    ...(path ? [['SELECT', path]] : []),
    ['PING'],
  ];
  const bulk = (word: string) => `$${Buffer.byteLength(word)}\r\n${word}\r\n`;
  socket.write(commands.map((words) => `*${words.length}\r\n${words.map(bulk).join('')}`).join(''));
  socket.on('data', () => socket.bytesRead > MOST_REDIS_BYTES && socket.destroy(new Error('it is not a Redis server')));
  for await (const line of createInterface({ input: socket, crlfDelay: Infinity, signal })) {
    if (line === '+PONG') return;
    if (line !== '+OK') throw new Error(line.startsWith('-') ? line.slice(1) : 'it is not a Redis server');
  }
  throw new Error('it closed the connection');
}

/** Each logs in and out again, or throws why it cannot. */
export const logins: Record<AddonType, (address: Address, server: Reached) => Promise<void>> = {
  rabbitmq,
  postgres,
  mongodb,
  redis,
};
