import type { z } from 'zod';
import { BusError, timedOut, unavailable } from '../bus-error.ts';
import type { BusOptions } from '../bus-options.ts';
import type { CallOptions } from '../bus.ts';
import type { RpcContract } from '../contracts.ts';
import { timeoutOf } from '../core/limits.ts';
import { type Answer, type Endpoint, Protocol } from '../core/protocol.ts';
import { arrivalOf } from '../jobs/job-context.ts';
import { Instances } from './instance.ts';
import { Mailbox } from './mailbox.ts';
import type { RunningWorker, Worker } from './worker.ts';

export interface Recipient<Jobs extends RpcContract = RpcContract> {
  /** Resolves to the job's reply. `timeoutMs` covers the wait for room in the mailbox too. */
  send<Job extends Jobs>(
    job: Job,
    request: z.input<Job['request']>,
    options?: CallOptions,
  ): Promise<z.output<Job['reply']>>;
  /** Resolves once the job is in a mailbox. If there is no room within `timeoutMs`, it rejects with `MailboxFull`. */
  fireSend<Job extends Jobs>(job: Job, request: z.input<Job['request']>, options?: CallOptions): Promise<void>;
}

/** Sends to one instance alone. */
export interface ManagedWorker<State, Jobs extends RpcContract> extends RunningWorker<State>, Recipient<Jobs> {}

interface Address {
  endpoint: Endpoint;
  mailbox: Mailbox;
}

const DEFAULT_MAILBOX = 256;

/** Runs workers in this process, with no broker. A job goes to the least busy instance that handles it. */
export class WorkerManager implements Recipient {
  private readonly protocol: Protocol;
  private readonly instances: Instances;
  private readonly addresses = new Set<Address>();

  constructor(options: BusOptions = {}) {
    this.protocol = new Protocol(options);
    this.instances = new Instances(this.protocol.logger);
  }

  /** Starts an instance, with a state of its own. `mailbox` is how many jobs may wait for it. */
  async add<State, Jobs extends RpcContract>(
    worker: Worker<State, Jobs>,
    { mailbox: capacity = DEFAULT_MAILBOX }: { mailbox?: number } = {},
  ): Promise<ManagedWorker<State, Jobs>> {
    if (!Number.isInteger(capacity) || capacity < 1) {
      throw new RangeError(`A mailbox holds a whole number of jobs from 1 up, not ${capacity}.`);
    }
    const own = new Set<Address>();
    let mailbox: Mailbox | undefined;
    const instance = await this.instances.start(worker, (endpoint, limiter) => {
      const address = { endpoint, mailbox: (mailbox ??= new Mailbox(limiter, capacity)) };
      for (const addresses of [own, this.addresses]) addresses.add(address);
      return Promise.resolve(() => {
        for (const addresses of [own, this.addresses]) addresses.delete(address);
        return address.mailbox.empty();
      });
    });
    return {
      ...instance,
      send: (job, request, options) => this.sendAmong(own, job, request, options),
      fireSend: (job, request, options) => this.fireAmong(own, job, request, options),
    };
  }

  send<Job extends RpcContract>(job: Job, request: z.input<Job['request']>, options?: CallOptions) {
    return this.sendAmong(this.addresses, job, request, options);
  }

  fireSend<Job extends RpcContract>(job: Job, request: z.input<Job['request']>, options?: CallOptions) {
    return this.fireAmong(this.addresses, job, request, options);
  }

  /** Takes no more jobs, finishes those that were sent, and runs each `stop` hook. */
  stop(): Promise<void> {
    return this.instances.stopAll();
  }

  private async sendAmong<Job extends RpcContract>(
    addresses: Set<Address>,
    job: Job,
    request: unknown,
    options: CallOptions = {},
  ): Promise<z.output<Job['reply']>> {
    const timeoutMs = timeoutOf(options);
    const { endpoint, mailbox } = leastBusy(addresses, job);
    const body = this.protocol.encode(job.routingKey, request);
    const arrival = arrivalOf(options, timeoutMs);
    const { promise, resolve, reject } = Promise.withResolvers<Answer>();
    let isLate = false;
    const letter = mailbox.post(async () => {
      // A handler that kept the event loop busy has kept the timer from firing too.
      if (isLate || Date.now() >= (arrival.deadline ?? Infinity)) return;
      const answer = await this.protocol.answer(endpoint, body, arrival);
      if (!answer.isDropped) resolve(answer);
    });
    const timer = setTimeout(() => {
      isLate = true;
      reject(letter.withdraw() ? mailboxFull(job) : timedOut(job.routingKey, timeoutMs));
    }, timeoutMs);
    try {
      return this.protocol.readReply<Job['reply']>(job, (await promise).body);
    } finally {
      clearTimeout(timer);
    }
  }

  private async fireAmong(addresses: Set<Address>, job: RpcContract, request: unknown, options: CallOptions = {}) {
    const timeoutMs = timeoutOf(options);
    const { endpoint, mailbox } = leastBusy(addresses, job);
    const body = this.protocol.encode(job.routingKey, request);
    const letter = mailbox.post(async () => {
      this.protocol.reportUnheard(job, await this.protocol.answer(endpoint, body, arrivalOf(options)));
    });
    const timer = setTimeout(() => letter.withdraw(), timeoutMs);
    const isAccepted = await letter.accepted;
    clearTimeout(timer);
    if (!isAccepted) throw mailboxFull(job);
  }
}

const mailboxFull = ({ routingKey }: RpcContract) =>
  new BusError('MailboxFull', `There was no room for ${routingKey}.`);

function leastBusy(addresses: Set<Address>, { routingKey }: RpcContract): Address {
  let best: Address | undefined;
  for (const address of addresses) {
    if (address.endpoint.contract.routingKey !== routingKey) continue;
    if (!best || address.mailbox.load < best.mailbox.load) best = address;
  }
  if (!best) throw unavailable(`Nobody serves ${routingKey}.`);
  return best;
}
