import { resolveSrv } from 'node:dns/promises';
import { unescape } from 'node:querystring';
import { Injectable } from '@nestjs/common';
import { type AddonType, invalidInput, Refusal } from '@warren/contracts';
import { Egress } from '@warren/runtime';
import { dial } from '@warren/runtime/dial';
import { z } from 'zod';
import type { Logins } from '../addon-connections.ts';
import type { RegisteredServer } from '../addon.ts';
import { ManagementApi } from '../broker/management-api.ts';
import { type Address, type Endpoint, readAddress } from '../connection-string.ts';
import { causeOf } from '../quoting.ts';
import { LOGIN_MS, logins } from './logins.ts';

export interface Registration {
  type?: AddonType;
  connectionString?: string;
  managementUrl?: string | null;
  check: boolean;
}

const MOST_MEMBERS = 7;
const UNCHECKED = 'If Warren cannot reach it but apps can, set `check` to false.';

const refusal = (field: string, message: string, fix?: string) => invalidInput([{ field, message, fix }]);

/** Splits off a login, which belongs in the vault. */
function readManagementUrl(text: string) {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol) || url.search || (url.pathname + url.hash).includes('@')) {
    throw refusal('managementUrl', 'Must be like https://host:15671, or https://user:password@host:15671.');
  }
  const login = url.username ? { username: unescape(url.username), password: unescape(url.password) } : undefined;
  if (/\p{Cc}/u.test(Object.values(login ?? {}).join()))
    throw refusal('managementUrl', 'Must not hold control characters.');
  return { url: url.origin + url.pathname.replace(/(?:\/api)?\/*$/, ''), login };
}

async function endpointsOf({ scheme, endpoints }: Address): Promise<Endpoint[]> {
  if (scheme !== 'mongodb+srv') return endpoints;
  return (await resolveSrv(`_mongodb._tcp.${endpoints[0].host}`)).map(({ name, port }) => ({ host: name, port }));
}

/** Reads and checks what users say of a server that someone else runs. It dials only through the egress guard. */
@Injectable()
export class Registrar {
  constructor(private readonly egress: Egress) {}

  /** `before` is for a change, in which what is not given stays. */
  async register(given: Registration, before?: { server: RegisteredServer; client: Address }) {
    const client = given.connectionString === undefined ? before?.client : readAddress(given.connectionString);
    if (!client) throw refusal('connectionString', 'Required.');
    if (given.type && given.type !== client.type) {
      throw refusal('connectionString', `Is for ${client.type}, but the add-on's type is ${given.type}.`);
    }
    const isNew = given.connectionString !== undefined;
    const management = given.managementUrl ? readManagementUrl(given.managementUrl) : undefined;
    if (management && client.type !== 'rabbitmq') throw refusal('managementUrl', 'Only RabbitMQ has one.');
    // Or whoever may edit an add-on could have its password sent to a server of their own.
    if (management && !management.login && !isNew) {
      const fix = 'Give `connectionString` again, or put a user and a password in this URL.';
      throw refusal('managementUrl', 'A stored password is never sent to a new address.', fix);
    }
    const operator = management?.login && { ...client, ...management.login };
    if (given.check && isNew) await this.checkLogin(client);
    if (given.check && management) await this.checkManagement(management.url, operator ?? client);

    const keepsManagement = given.managementUrl === undefined;
    const managementUrl = (keepsManagement ? before?.server.managementUrl : management?.url) ?? null;
    const server: RegisteredServer = { origin: 'registered', ...client.endpoints[0], managementUrl };
    const logins: Logins = { ...(isNew && { client }), ...(!keepsManagement && { operator: operator ?? null }) };
    return { type: client.type, server, logins };
  }

  /** Of a replica set, any one member will do. */
  private async checkLogin(address: Address): Promise<void> {
    const signal = AbortSignal.timeout(LOGIN_MS);
    const over = new AbortController();
    const attempt = async ({ host, port }: Endpoint) => {
      const socket = await dial(this.egress, { host, port }, AbortSignal.any([signal, over.signal]));
      try {
        await logins[address.type](address, { host, port, ip: socket.remoteAddress ?? '', socket, signal });
      } finally {
        socket.destroy();
      }
    };
    try {
      await Promise.any((await endpointsOf(address)).slice(0, MOST_MEMBERS).map(attempt));
    } catch (error) {
      const first: unknown = error instanceof AggregateError ? error.errors[0] : error;
      const cause = causeOf(first ?? error, signal, [address.password]);
      throw refusal('connectionString', `Cannot log in to the server: ${cause}.`, UNCHECKED);
    } finally {
      over.abort();
    }
  }

  private async checkManagement(url: string, login: Address): Promise<void> {
    try {
      await new ManagementApi(this.egress, url, login).get('/whoami', z.object({ name: z.string() }));
    } catch (error) {
      throw error instanceof Refusal ? refusal('managementUrl', error.message) : error;
    }
  }
}
