import { Refusal } from '@warren/contracts';
import type { Egress, EgressRequest, EgressResponse } from '@warren/runtime';
import { z } from 'zod';
import { causeOf, quotable } from '../quoting.ts';

const QUESTION_MS = 10_000;
const MOST_BYTES = 64 * 1024 * 1024;

const errorSchema = z.object({ reason: z.string() });

interface Options {
  timeoutMs?: number;
  /** What the request holds that an error must not quote. */
  secrets?: string[];
}

function jsonIn(body: Buffer): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    return undefined;
  }
}

/** RabbitMQ's HTTP API. It fails with `Unavailable` where the broker is away, and with `Conflict` where it refuses. */
export class ManagementApi {
  constructor(
    readonly egress: Pick<Egress, 'request'>,
    private readonly url: string,
    private readonly login: { username: string; password: string },
  ) {}

  async get<Schema extends z.ZodType>(path: string, schema: Schema, options: Options = {}): Promise<z.output<Schema>> {
    const result = schema.safeParse(jsonIn(await this.send(path, {}, options)));
    if (result.success) return result.data;
    throw new Refusal('Conflict', `${this.url} does not answer as RabbitMQ's management API does.`);
  }

  async post(path: string, value: object, options: Options): Promise<void> {
    await this.send(path, { method: 'POST', body: JSON.stringify(value) }, options);
  }

  async put(path: string, value: object, options: Options = {}): Promise<void> {
    await this.send(path, { method: 'PUT', body: JSON.stringify(value) }, options);
  }

  /** What is gone already counts as deleted. */
  async delete(path: string): Promise<void> {
    await this.send(path, { method: 'DELETE' }, {});
  }

  private async send(path: string, message: Pick<EgressRequest, 'method' | 'body'>, options: Options): Promise<Buffer> {
    const { username, password } = this.login;
    const credentials = Buffer.from(`${username}:${password}`).toString('base64');
    const secrets = [credentials, password, ...(options.secrets ?? [])];
    const signal = AbortSignal.timeout(options.timeoutMs ?? QUESTION_MS);
    const response = await this.egress
      .request({
        ...{ ...message, signal, followRedirects: false, maxBytes: MOST_BYTES },
        url: `${this.url}/api${path}`,
        headers: { authorization: `Basic ${credentials}`, 'content-type': 'application/json' },
      })
      .catch((error: unknown) => {
        const cause = causeOf(error, signal, secrets);
        throw new Refusal('Unavailable', `Cannot reach the management API at ${this.url}: ${cause}.`);
      });
    const isGone = message.method === 'DELETE' && response.status === 404;
    if (response.status >= 300 && !isGone) throw this.refusalOf(response, secrets);
    return response.body;
  }

  private refusalOf({ status, body }: EgressResponse, secrets: string[]): Refusal {
    const reason = errorSchema.safeParse(jsonIn(body)).data?.reason;
    const answer = `The management API at ${this.url} answered ${status}${reason ? `: ${quotable(reason, secrets)}` : ''}.`;
    const fix =
      ' Check the password and the tags of its user: workers and backups need `administrator`, and monitoring `monitoring`.';
    return new Refusal(status >= 500 ? 'Unavailable' : 'Conflict', answer + (status === 401 ? fix : ''));
  }
}
