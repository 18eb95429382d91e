import { once, setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Deployment, type ListenerType, Refusal } from '@warren/contracts';
import { isOutage, repeat } from '@warren/event-store';
import type { Logger } from '@warren/runtime';
import type { Backlog } from '../../overload/backlog.ts';
import { listenerKinds } from '../listener-kinds.ts';
import { backoffMs, type Listener, ListenerFault, type Surroundings } from '../listener.ts';
import { Alarm } from './alarm.ts';
import { faultOf, shownFault } from './faults.ts';
import { LeaseLost } from './ledger.ts';
import type { LiveSettings } from './live-settings.ts';
import type { Outages } from './outages.ts';
import type { PollRequest, PollRequests } from './poll-requests.ts';
import type { Recorder } from './recorder.ts';

const WATCH_EVERY_MS = 500;
const RETRY_MS = 1000;
const STOP_WITHIN_MS = 3000;
/** Someone who polls by hand has this long to ask for the next batch, before the rest is fetched for them. */
const AFTER_REQUEST_MS = 3000;

interface Parts {
  settings: LiveSettings;
  recorder: Recorder;
  backlog: Backlog;
  outages: Outages;
  requests: PollRequests;
  tools: Pick<Surroundings, 'egress' | 'blobs' | 'folders' | 'organisationBroker'>;
  logger: Logger;
}

/** Gives one listener its turns, for as long as its lease, its deployment and its secrets stay the same. */
export class Runner {
  private readonly stopping = new AbortController();
  private readonly signal = this.stopping.signal;
  private readonly alarm = new Alarm(this.signal);

  constructor(
    readonly deployment: Deployment,
    private readonly parts: Parts,
  ) {
    setMaxListeners(0, this.signal);
  }

  /** Resolves once the listener has stopped. One that hangs, as on a dead mount, is left behind: it is fenced. */
  run(): Promise<void> {
    const givenUp = once(this.signal, 'abort').then(() => sleep(STOP_WITHIN_MS, undefined, { ref: false }));
    return Promise.race([this.takeTurns().catch(this.onError), givenUp]);
  }

  /** Makes it look for a request to poll. */
  poke(): void {
    this.alarm.poke();
  }

  stop(): void {
    this.stopping.abort();
  }

  private async takeTurns(): Promise<void> {
    const listener = await this.open();
    this.signal.throwIfAborted();
    const watch = repeat(WATCH_EVERY_MS, () => this.watch(), this.onError);
    // Not awaited: a call to another service may be under way, and the listener's next holder need not wait for it.
    this.signal.addEventListener('abort', () => void watch.stop());
    this.alarm.set(listener instanceof ListenerFault ? 0 : listener.firstPauseMs);
    this.poke();
    while (!this.signal.aborted) {
      await this.alarm.wait();
      await this.step(listener).catch((error: unknown) => {
        this.onError(error);
        this.alarm.clear();
        this.alarm.set(RETRY_MS);
      });
    }
  }

  private async open(): Promise<Listener | ListenerFault> {
    const { organisationId, trigger } = this.deployment;
    const { settings, tools } = this.parts;
    const wake = (inMs: number) => this.alarm.set(inMs);
    const surroundings = { ...tools, organisationId, signal: this.signal, wake, conceal: settings.conceal };
    try {
      const { settings: filled, addon } = await settings.load();
      return await listenerKinds[trigger.type as ListenerType](filled, { ...surroundings, addon });
    } catch (error) {
      return new ListenerFault('InvalidSettings', `The trigger's settings cannot be used: ${(error as Error).message}`);
    }
  }

  private async watch(): Promise<void> {
    if (await this.parts.settings.haveChanged()) this.stop();
    else await this.parts.outages.raiseIfDue();
  }

  private async step(listener: Listener | ListenerFault): Promise<void> {
    const { requests, settings, outages } = this.parts;
    this.signal.throwIfAborted();
    const request = await requests.next(this.deployment.workflowId);
    if (!request && !this.alarm.isDue) return;
    // Whoever has just set a secret expects the poll to use it. The request waits for the next runner.
    if (request && (await settings.haveChanged())) this.stop();
    this.signal.throwIfAborted();
    this.alarm.clear();
    const refusal = await this.takeTurn(listener, request).catch((error: unknown) => this.refusalFor(error, request));
    const { failures } = outages;
    this.alarm.set(listener instanceof ListenerFault ? backoffMs(failures, 5000, 60_000) : listener.pauseMs(failures));
    if (!request) return;
    await requests.answer(request, refusal);
    this.poke();
  }

  private async takeTurn(listener: Listener | ListenerFault, request?: PollRequest): Promise<undefined> {
    if (listener instanceof ListenerFault) throw listener;
    const { recorder, outages, backlog } = this.parts;
    await listener.takeTurn({
      cursor: await recorder.begin(listener.source),
      request,
      store: async (cursor, findings = []) => {
        if (findings.length > 0) await backlog.untilRoom(this.deployment, this.signal);
        await recorder.store(cursor, findings, request);
      },
      confirm: () => outages.recordSuccess(),
      report: (fault) => recorder.report(fault),
      continueSoon: () => this.alarm.set(request ? AFTER_REQUEST_MS : 0),
    });
    await outages.recordSuccess();
  }

  /** Records a failed turn, and gives what to tell whoever asked for it. */
  private async refusalFor(error: unknown, request?: PollRequest): Promise<Refusal> {
    if (this.signal.aborted || error instanceof LeaseLost) throw error;
    // A caller's faulty input says nothing about the trigger.
    if (request && error instanceof Refusal && error.code === 'InvalidInput') return error;
    const { code, message } = faultOf(error);
    const shown = shownFault(message, this.parts.settings.conceal);
    await this.parts.outages.recordFailure(code, shown);
    return new Refusal('Conflict', `The poll failed. ${shown}`);
  }

  private readonly onError = (err: unknown) => {
    if (err instanceof LeaseLost) this.stop();
    else if (!this.signal.aborted && !isOutage(err)) this.parts.logger.warn({ err }, 'Could not run a listener');
  };
}
