import { Inject, Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import { idSchema, Refusal, signalsWaiting } from '@warren/contracts';
import { isOutage, repeat, type Repeating } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS, Egress, type Logger, LOGGER } from '@warren/runtime';
import { BrokerAddresses } from './broker-addresses.ts';
import { JobTable, type Place } from './job-table.ts';
import { Line } from './line.ts';
import { ReplyMasks } from './reply-masks.ts';
import { readReply, type Reply } from './reply.ts';

const LOOK_EVERY_MS = 1000;
const TIDY_EVERY_MS = 30_000;
const IDLE_MS = 60_000;

/** Keeps every replica listening wherever a job waits, so that no reply depends on the one that sent its job. */
@Injectable()
export class Lines implements OnApplicationBootstrap, OnApplicationShutdown {
  private readonly lines = new Map<string, Line>();
  private passes: Repeating[] = [];

  constructor(
    private readonly jobs: JobTable,
    private readonly addresses: BrokerAddresses,
    private readonly masks: ReplyMasks,
    private readonly egress: Egress,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    const report = (err: unknown) => this.logger.warn({ err }, "Could not look after the workers' jobs");
    this.passes = [
      repeat(LOOK_EVERY_MS, () => this.look(), report),
      repeat(TIDY_EVERY_MS, () => this.jobs.tidy(), report),
    ];
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all(this.passes.map((passes) => passes.stop()));
    await Promise.all([...this.lines.values()].map((line) => line.close()));
  }

  to(place: Place): Line {
    const { organisationId, addon } = place;
    const key = JSON.stringify([organisationId, addon]);
    const line =
      this.lines.get(key) ??
      new Line({
        organisationId,
        mayMove: addon !== null,
        findAddress: () => this.addresses.of(place),
        onReply: (token, body) => this.store(organisationId, token, body).catch(waitOutOutage),
        guard: this.egress,
      });
    this.lines.set(key, line);
    return line;
  }

  private async look(): Promise<void> {
    for (const place of await this.jobs.placesInUse()) {
      // Not awaited, so that one silent broker holds up no other. The job's own step reports the failure.
      void this.to(place)
        .open()
        .catch(() => undefined);
    }
    for (const [key, line] of this.lines) {
      if (Date.now() < line.usedAt + IDLE_MS) continue;
      this.lines.delete(key);
      await line.close();
    }
  }

  /** `organisationId` is that of the queue, so a reply cannot reach another's run whatever it says. */
  private async store(organisationId: string, correlationId: string | undefined, body: Uint8Array): Promise<void> {
    const ignore = (reason: string) => this.logger.warn({ organisationId, reason }, "Ignored a worker's reply");
    const token = idSchema.safeParse(correlationId).data;
    if (!token) {
      ignore("Its correlation_id is not a job's");
      return;
    }
    let reply: Reply;
    try {
      reply = readReply(body);
    } catch (error) {
      const { message } = error as Error;
      ignore(message);
      // The message may quote one character, and PostgreSQL refuses a NUL.
      return this.jobs.noteFault(organisationId, token, `A reply was ignored: ${message.replaceAll('\0', '')}.`);
    }
    const run = await this.jobs.runAwaiting(organisationId, token);
    const concealed = run && (await this.masks.conceal(run, reply));
    if (concealed && (await this.jobs.answer(organisationId, token, reply.ok, concealed)))
      this.bus.notify(signalsWaiting, {});
    else ignore('No job waits for it');
  }
}

/** The queue retries an `Unavailable` for as long as it takes. */
function waitOutOutage(error: unknown): never {
  throw isOutage(error) ? new Refusal('Unavailable', 'The database is not available.') : error;
}
