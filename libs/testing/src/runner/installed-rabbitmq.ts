import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, open, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from 'amqplib';
import { freePort } from '../ports.ts';
import { Unavailable, type Server } from './server.ts';

const STARTUP_MS = 90_000;

export function findRabbitmq(): string | undefined {
  // Linux packages put a wrapper on the PATH that serves only root and the system's own node, so the real script is first.
  const folders = ['/usr/lib/rabbitmq/bin', ...(process.env.PATH?.split(path.delimiter) ?? []), '/opt/homebrew/sbin'];
  return folders.map((folder) => path.join(folder, 'rabbitmq-server')).find((file) => existsSync(file));
}

/** For a node that is more than the bare one. */
export interface NodeSetup {
  /** Of the AMQP listener that `rabbitmq.conf` names, with a login that it takes. */
  url: string;
  /** By name: `rabbitmq.conf`, `enabled_plugins` and any that they refer to. */
  files: Record<string, string>;
}

function bareSetup(port: number): NodeSetup {
  const files = { 'rabbitmq.conf': `listeners.tcp.1 = 127.0.0.1:${port}\n`, enabled_plugins: '[].\n' };
  return { url: `amqp://guest:guest@127.0.0.1:${port}`, files };
}

/** Overrides every file and port, so that the node shares nothing with one that the machine already runs. */
async function configure(folder: string, { url, files }: NodeSetup): Promise<NodeJS.ProcessEnv> {
  const file = (name: string) => path.join(folder, name);
  for (const [name, text] of Object.entries(files)) await writeFile(file(name), text);
  await writeFile(file('rabbitmq-env.conf'), '');
  return {
    PATH: process.env.PATH,
    HOME: folder,
    LANG: 'C.UTF-8',
    ERL_EPMD_ADDRESS: '127.0.0.1',
    ERL_EPMD_PORT: String(await freePort()),
    RABBITMQ_DIST_PORT: String(await freePort()),
    RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: '-kernel inet_dist_use_interface {127,0,0,1}',
    RABBITMQ_NODENAME: `warren-test-${new URL(url).port}@localhost`,
    RABBITMQ_CONF_ENV_FILE: file('rabbitmq-env.conf'),
    RABBITMQ_CONFIG_FILE: file('rabbitmq.conf'),
    RABBITMQ_CONFIG_FILES: file('conf.d'),
    RABBITMQ_ADVANCED_CONFIG_FILE: file('advanced.config'),
    RABBITMQ_ENABLED_PLUGINS_FILE: file('enabled_plugins'),
    RABBITMQ_MNESIA_BASE: file('data'),
    RABBITMQ_LOG_BASE: file('log'),
    RABBITMQ_LOGS: '-',
  };
}

/** Returns the function that kills the node's process group. The end of this process, even by kill -9, does so too. */
function killOnRequestOrExit(node: ChildProcess): () => Promise<void> {
  const watcher = spawn('/bin/sh', ['-c', 'read -r _; kill -s KILL -- "-$0"', String(node.pid)], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const ended = Promise.all([once(node, 'exit'), once(watcher, 'exit')]);
  return async () => {
    watcher.stdin.destroy();
    await ended;
  };
}

async function acceptsConnections(node: ChildProcess, url: string): Promise<boolean> {
  const deadline = Date.now() + STARTUP_MS;
  while (node.exitCode === null && node.signalCode === null && Date.now() < deadline) {
    try {
      await (await connect(url, { timeout: 5_000 })).close();
      return true;
    } catch {
      await sleep(200);
    }
  }
  return false;
}

/** A node of the machine's RabbitMQ installation that keeps everything in `folder`. */
export async function startInstalledRabbitmq(
  folder: string,
  script = findRabbitmq(),
  given?: NodeSetup,
): Promise<Server & { shutDown(): Promise<void> }> {
  if (script === undefined) throw new Unavailable('rabbitmq-server is not installed');
  await mkdir(folder, { recursive: true });
  const setup = given ?? bareSetup(await freePort());
  const env = await configure(folder, setup);
  const logFile = path.join(folder, 'output.log');
  await using log = await open(logFile, 'w');

  // Left to itself, Erlang starts its port mapper as a daemon, which would outlive the node.
  const node = spawn('/bin/sh', ['-c', 'epmd & exec "$0"', script], {
    cwd: folder,
    env,
    detached: true,
    stdio: ['ignore', log.fd, log.fd],
  });
  const stop = killOnRequestOrExit(node);

  /** The script passes SIGTERM on to the node, and ends after it. */
  async function shutDown(): Promise<void> {
    if (node.kill('SIGTERM')) await Promise.race([once(node, 'exit'), sleep(STARTUP_MS, undefined, { ref: false })]);
  }

  const { url } = setup;
  if (await acceptsConnections(node, url)) return { url, origin: `a throwaway node of ${script}`, stop, shutDown };
  await stop();
  const lastLines = (await readFile(logFile, 'utf8')).trimEnd().split('\n').slice(-20);
  throw new Error(`${script} did not start:\n${lastLines.join('\n')}`);
}
