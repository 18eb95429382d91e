import { setTimeout } from 'node:timers/promises';
import type { JsonObject } from '@warren/contracts';
import { type Collection, MongoClient, type MongoClientOptions } from 'mongodb';
import type { ConnectionString } from 'mongodb-connection-string-url';
import { CONNECT_MS, connectionFailure, type Guard } from '../network.ts';
import { type Pooled, untilAborted } from '../pool.ts';
import { boundMessageLengths } from './bound-messages.ts';
import { explainFailure } from './failures.ts';
import { Tunnel } from './tunnel.ts';

boundMessageLengths();

const GOODBYE_MS = 1000;

const OPTIONS = {
  maxPoolSize: 1,
  minPoolSize: 0,
  serverMonitoringMode: 'poll',
  useBigInt64: true,
  bsonRegExp: true,
} satisfies MongoClientOptions;

export interface Operation {
  isRepeatable: boolean;
  run(collection: Collection): Promise<JsonObject>;
}

/** The driver would keep trying until its timeout, though every server has already failed. */
function everyServerFailed(driver: MongoClient): Promise<never> {
  return new Promise((_resolve, reject) => {
    driver.on('topologyDescriptionChanged', ({ newDescription }) => {
      const errors = [...newDescription.servers.values()].map(({ error }) => error);
      if (errors[0] && errors.every(Boolean)) reject(errors[0]);
    });
  });
}

/** A driver with its own tunnel. Its methods fail with a `StepFailure`. */
export class Client implements Pooled {
  private isSound = true;
  private hasSent = false;

  private constructor(
    private readonly driver: MongoClient,
    private readonly tunnel: Tunnel,
  ) {
    driver.on('connectionCheckedOut', () => (this.hasSent = true));
  }

  static async open(
    egress: Guard,
    url: ConnectionString,
    ca: string | undefined,
    signal: AbortSignal,
  ): Promise<Client> {
    const tunnel = new Tunnel(egress);
    const isSet = (option: string) => url.searchParams.has(option);
    let driver: MongoClient | undefined;
    let connecting: Promise<unknown> | undefined;
    try {
      driver = new MongoClient(url.href, {
        ...OPTIONS,
        ...(await tunnel.listen()),
        ...(!isSet('serverSelectionTimeoutMS') && { serverSelectionTimeoutMS: CONNECT_MS }),
        ...(ca !== undefined && { ca, tls: true }),
      });
      connecting = driver.connect();
      await untilAborted(signal, Promise.race([connecting, everyServerFailed(driver)]));
      return new Client(driver, tunnel);
    } catch (error) {
      const failure = explain(error, tunnel, true);
      tunnel.close();
      // A driver that is still looking up its SRV record has nothing to close yet.
      const close = () => driver?.close().catch(() => undefined);
      void close();
      void connecting?.then(close, close);
      throw failure;
    }
  }

  async run(database: string, collection: string, operation: Operation): Promise<JsonObject> {
    this.tunnel.lastFailure = undefined;
    this.hasSent = false;
    this.isSound = false;
    try {
      const output = await operation.run(this.driver.db(database).collection(collection));
      this.isSound = true;
      return output;
    } catch (error) {
      throw explain(error, this.tunnel, operation.isRepeatable || !this.hasSent);
    }
  }

  isReusable(): boolean {
    return this.isSound;
  }

  async close(): Promise<void> {
    await Promise.race([this.driver.close().catch(() => undefined), setTimeout(GOODBYE_MS, undefined, { ref: false })]);
    this.tunnel.close();
  }
}

function explain(error: unknown, { lastFailure }: Tunnel, isRepeatable: boolean) {
  const failure = explainFailure(error, isRepeatable);
  return failure.code === 'ConnectionError' && lastFailure ? connectionFailure('MongoDB', lastFailure) : failure;
}
