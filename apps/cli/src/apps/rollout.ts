import { setTimeout as sleep } from 'node:timers/promises';
import { Option } from '@commander-js/extra-typings';
import { type AppDetails, readAppLogs } from '@warren/contracts';
import type { Api } from '../client/api.ts';
import { ExitCode, Failure, NoAnswer } from '../failure.ts';
import { output } from '../terminal/output.ts';
import { appPath, getApp } from './find-app.ts';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 1000;
/** The rollout outlives a restart of Warren, so the wait does too. */
const OUTAGE_MS = 60_000;
const LOG_LINES = 20;

export const noWaitOption = () => new Option('--no-wait', 'return once the rollout has started');

const revisionOf = (app: AppDetails, number: number) => app.revisions.find((revision) => revision.number === number);

async function settled(api: Api, started: AppDetails, number: number, signal?: AbortSignal): Promise<AppDetails> {
  let [app, lastAnswer] = [started, performance.now()];
  for (let pause = FIRST_PAUSE_MS; revisionOf(app, number)?.state === 'deploying'; pause *= 1.5) {
    await sleep(Math.min(pause, LONGEST_PAUSE_MS), undefined, { signal });
    try {
      [app, lastAnswer] = [await getApp(api, app.id, signal), performance.now()];
    } catch (error) {
      const isOutage = error instanceof Failure && error.exitCode === ExitCode.unknown;
      if (!isOutage || performance.now() - lastAnswer > OUTAGE_MS) throw error;
    }
  }
  return app;
}

async function failureOf(api: Api, app: AppDetails, number: number): Promise<Failure> {
  const revision = revisionOf(app, number);
  if (revision?.state !== 'failed')
    return new Failure(`Revision ${number} of ${app.name} was replaced by a later one.`);
  const query = { revision: number, tail: LOG_LINES };
  // The logs only add to the cause, and the pods may be gone.
  const logs = await api.call('GET', `${appPath(app.id)}/logs`, readAppLogs.reply, { query }).catch(() => undefined);
  return new Failure(
    [
      `Revision ${number} of ${app.name} failed: ${revision.cause ?? 'no reason is known'}`,
      ...(logs?.lines ?? []).map(({ text }) => `  | ${text}`),
      ...(app.liveRevision === null ? [] : [`Revision ${app.liveRevision} is still serving.`]),
    ].join('\n'),
  );
}

/** Follows the revision that `started` has just been given. It succeeds only if that revision serves. */
export async function followRollout(
  api: Api,
  started: AppDetails,
  { wait = true, timeout }: { wait?: boolean; timeout?: number },
): Promise<void> {
  const number = started.revision ?? 0;
  const announcement = `Rolling out revision ${number} of ${started.name}`;
  if (!wait) {
    output.result(started, announcement);
    return;
  }
  output.progress(announcement);
  const signal = timeout === undefined ? undefined : AbortSignal.timeout(Math.ceil(timeout * 1000));
  const app = await settled(api, started, number, signal).catch((error: unknown) => {
    if (!signal?.aborted) throw error;
    throw new NoAnswer(
      `Stopped waiting after ${timeout ?? 0} s. The rollout goes on: see \`warren app status ${started.id}\`.`,
    );
  });
  if (revisionOf(app, number)?.state !== 'live') throw await failureOf(api, app, number);
  output.result(app, [
    `Deployed ${app.name}, revision ${number}`,
    `  id    ${app.id}`,
    `  page  ${app.viewUrl}`,
    `  url   ${app.url}`,
  ]);
}
