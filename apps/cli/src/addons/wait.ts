import { setTimeout as sleep } from 'node:timers/promises';
import { Option } from '@commander-js/extra-typings';
import { type Addon, addonSchema } from '@warren/contracts';
import type { Api } from '../client/api.ts';
import { Failure, NoAnswer } from '../failure.ts';
import { seconds } from '../input/arguments.ts';
import { output } from '../terminal/output.ts';
import { pathOf } from './arguments.ts';
import { describeAddon } from './describe.ts';

const POLL_MS = 500;

export const waitOption = () => new Option('--no-wait', 'do not wait until it is running or stopped');
export const timeoutOption = () =>
  new Option('--timeout <seconds>', 'how long to wait').argParser(seconds).default(300);

const isSettled = ({ status }: Addon) => ['running', 'stopped', 'external'].includes(status);

export async function printSettled(api: Api, changed: Addon, { wait, timeout }: { wait: boolean; timeout: number }) {
  const deadline = Date.now() + timeout * 1000;
  let addon = changed;
  if (wait && !isSettled(addon)) output.note(`Waiting for ${addon.label} (${addon.id})…`);
  while (wait && !isSettled(addon)) {
    await sleep(POLL_MS);
    addon = await api.call('GET', pathOf(addon.id), addonSchema);
    const { id, label, status, statusDetail } = addon;
    const detail = statusDetail ? ` ${statusDetail}` : '';
    if (status === 'failed') throw new Failure(`${label} (${id}) has failed.${detail}`);
    if (!isSettled(addon) && Date.now() > deadline) {
      throw new NoAnswer(`${label} (${id}) is still ${status} after ${timeout} s.${detail}`);
    }
  }
  output.result(addon, describeAddon(addon));
}
