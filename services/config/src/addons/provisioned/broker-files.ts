import { hash } from 'node:crypto';
import { addonTiers } from '@warren/contracts';
import type { Provisioned } from '../addon.ts';
import type { Address } from '../connection-string.ts';
import { RABBITMQ_PORTS } from '../settings.ts';

export const FILES_FOLDER = '/etc/warren';
export const GIB = 2 ** 30;

/** Of the container's limit. The rest is for garbage collection, which needs room beyond what is in use. */
const MEMORY_WATERMARK = 0.6;
const PLUGINS = ['management', 'prometheus', 'mqtt', 'stomp', 'federation', 'federation_management'];

/** RabbitMQ's own format. The salt is derived, so that each pass over the cluster makes the same file. */
function passwordHashOf(addonId: string, { username, password }: Address): string {
  const salt = hash('sha256', `${addonId}/${username}`, 'buffer').subarray(0, 4);
  const digest = hash('sha256', Buffer.concat([salt, Buffer.from(password)]), 'buffer');
  return Buffer.concat([salt, digest]).toString('base64');
}

/** Imported at every start, which puts back a login that someone has changed or removed. */
function definitionsOf(addonId: string, logins: Address[]) {
  return {
    vhosts: [{ name: '/' }],
    users: logins.map((login) => ({
      name: login.username,
      password_hash: passwordHashOf(addonId, login),
      hashing_algorithm: 'rabbit_password_hashing_sha256',
      tags: 'administrator',
    })),
    permissions: logins.map(({ username: user }) => ({ user, vhost: '/', configure: '.*', write: '.*', read: '.*' })),
  };
}

/** What a provisioned broker reads as it starts, by file name. */
export function brokerFiles({ id, server }: Provisioned, logins: Address[]): Record<string, string> {
  const memoryBytes = addonTiers[server.tier].memoryGb * GIB;
  const settings = {
    'listeners.tcp.default': RABBITMQ_PORTS.amqp,
    'mqtt.listeners.tcp.default': RABBITMQ_PORTS.mqtt,
    'mqtt.allow_anonymous': false,
    'stomp.listeners.tcp.default': RABBITMQ_PORTS.stomp,
    'management.tcp.port': RABBITMQ_PORTS.management,
    'prometheus.tcp.port': RABBITMQ_PORTS.metrics,
    load_definitions: `${FILES_FOLDER}/definitions.json`,
    // Left to itself it takes a share of the node's memory, and is killed before it ever holds publishers back.
    total_memory_available_override_value: memoryBytes,
    'vm_memory_high_watermark.absolute': Math.floor(memoryBytes * MEMORY_WATERMARK),
    'disk_free_limit.absolute': GIB / 2,
    'log.console': true,
    'log.console.use_colors': 'off',
    'log.file': false,
  };
  return {
    'rabbitmq.conf': Object.entries(settings)
      .map(([name, value]) => `${name} = ${String(value)}\n`)
      .join(''),
    enabled_plugins: `[${PLUGINS.map((name) => `rabbitmq_${name}`).join()}].\n`,
    'definitions.json': JSON.stringify(definitionsOf(id, logins)),
  };
}
