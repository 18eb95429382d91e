import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from '@commander-js/extra-typings';
import { appLimits, readAppLogs } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { positiveInteger } from '../input/arguments.ts';
import { output } from '../terminal/output.ts';
import { appPath } from './find-app.ts';
import { APP_HELP } from './options.ts';

const PAUSE_MS = 1000;

export const logsCommand = () =>
  new Command('logs')
    .description("print what an app's pods have logged")
    .argument('<app>', APP_HELP)
    .option('-n, --tail <count>', 'start with the last so many lines (default: 200)', positiveInteger)
    .option('--revision <number>', 'only the pods of this revision', positiveInteger)
    .option('-f, --follow', 'keep printing new lines')
    .action(async (app, { tail, revision, follow }) => {
      const api = new Api();
      let query: Record<string, string | number | undefined> = { tail, revision };
      // Standard output is no longer writable once a reader such as `head` has left.
      while (process.stdout.writable) {
        const logs = await api.call('GET', `${appPath(app)}/logs`, readAppLogs.reply, { query });
        const text = logs.lines.map(({ at, pod, text: line }) => `${at} ${pod} ${line}\n`).join('');
        if (!follow || text) output.verbatim(logs, text);
        if (!follow) return;
        query = { revision, tail: appLimits.logLines, since: logs.lines.at(-1)?.at ?? query.since };
        await sleep(PAUSE_MS);
      }
    });
