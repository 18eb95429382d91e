import type { JsonObject } from '@warren/contracts';
import pg from 'pg';
import { type Guard, unknownOutcome } from '../network.ts';
import { type Pooled, untilAborted } from '../pool.ts';
import { explainFailure } from './failures.ts';
import { runStatement, type Statement } from './statement.ts';
import type { Target } from './target.ts';
import { cancelStatement, Wire } from './wire.ts';

/** Whatever the server's own settings are, values then come in the forms that are read here. */
const BEGIN = 'BEGIN; SET LOCAL datestyle = ISO; SET LOCAL bytea_output = hex; SET LOCAL extra_float_digits = 3';
/** Such as VACUUM, and a procedure that commits. */
const REFUSES_TRANSACTION = new Set(['25001', '2D000']);

/** The driver fills in whatever it is not given from the PG* variables and ~/.pgpass, which are Warren's own. */
class IsolatedClient extends pg.Client {
  declare readonly processID: number;
  declare readonly secretKey: number;

  constructor(
    wire: Wire,
    private readonly target: Target,
  ) {
    const { host, port, startup, password } = target;
    super({
      host,
      port,
      user: startup.user,
      password: () => password,
      stream: () => wire,
      ssl: false,
      sslnegotiation: 'postgres',
    });
    // A statement that is under way gets the error too, and an idle session is found closed.
    this.on('error', () => wire.destroy());
  }

  getStartupConf(): Record<string, string> {
    return this.target.startup;
  }
}

/** One connection. Its methods fail with a `StepFailure`. */
export class Session implements Pooled {
  private state: 'clean' | 'running' | 'spoilt' = 'clean';

  private constructor(
    private readonly client: IsolatedClient,
    private readonly wire: Wire,
    private readonly cancel: () => Promise<void>,
  ) {}

  static async open(egress: Guard, target: Target, stopped: AbortSignal): Promise<Session> {
    const signal = AbortSignal.any([stopped, AbortSignal.timeout(target.connectMs)]);
    let wire: Wire | undefined;
    try {
      wire = await Wire.open(egress, target, signal);
      const client = new IsolatedClient(wire, target);
      await untilAborted(signal, client.connect());
      return new Session(client, wire, () => cancelStatement(egress, target, [client.processID, client.secretKey]));
    } catch (error) {
      wire?.destroy();
      throw explainFailure(error);
    }
  }

  async run(statement: Statement): Promise<JsonObject> {
    this.state = 'running';
    this.wire.receivedBytes = 0;
    try {
      const output = await this.runInTransaction(statement);
      this.wire.receivedBytes = 0;
      this.state = await this.client.query('DISCARD ALL').then(
        () => 'clean' as const,
        () => 'spoilt' as const,
      );
      return output;
    } catch (error) {
      if (error instanceof pg.DatabaseError) this.state = 'spoilt';
      throw explainFailure(error);
    }
  }

  isReusable(): boolean {
    return this.state === 'clean' && !this.wire.destroyed;
  }

  /** Closing rolls back whatever has not been committed. */
  close(): Promise<void> {
    if (this.state === 'running') this.cancel().catch(() => undefined);
    else void this.client.end();
    this.wire.destroy();
    return Promise.resolve();
  }

  /** So a step that fails, even on the size of its result, has changed nothing. */
  private async runInTransaction(statement: Statement): Promise<JsonObject> {
    await this.client.query(BEGIN);
    let output: JsonObject;
    try {
      output = await runStatement(this.client, statement);
    } catch (error) {
      if (!(error instanceof pg.DatabaseError) || !REFUSES_TRANSACTION.has(error.code ?? '')) throw error;
      await this.client.query('ROLLBACK');
      return committing(runStatement(this.client, statement));
    }
    await committing(this.client.query('COMMIT'));
    return output;
  }
}

function committing<Value>(work: Promise<Value>): Promise<Value> {
  return work.catch((error: unknown) => {
    throw explainFailure(error).code === 'ConnectionError' ? unknownOutcome('PostgreSQL') : error;
  });
}
