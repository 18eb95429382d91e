import { isUtf8 } from 'node:buffer';
import { Command } from '@commander-js/extra-typings';
import type { QueuedDeadLetter } from '@warren/messaging';
import { confirm, yesOption } from '../addons/arguments.ts';
import { Failure } from '../failure.ts';
import { positiveInteger } from '../input/arguments.ts';
import { allOption, limitOption } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { aligned, counted } from '../terminal/text.ts';
import { namespaceOption, onBroker } from './broker.ts';

const SHOWN_CHARACTERS = 2000;

const selecting = (name: string) =>
  new Command(name)
    .option('--queue <name>', 'only those that came from this queue')
    .option('--id <message-id>', 'only those with this message id')
    .addOption(namespaceOption());

const filterOf = ({ queue, id, limit }: { queue?: string; id?: string; limit?: number }) => ({
  queue,
  messageId: id,
  limit,
});

function viewOf({ body, ...letter }: QueuedDeadLetter) {
  const bodyEncoding = isUtf8(body) ? 'utf8' : 'base64';
  return { ...letter, bytes: body.length, bodyEncoding, body: body.toString(bodyEncoding) };
}

function describe({ queue, messageId, reason, requestId, bytes, bodyEncoding, body }: ReturnType<typeof viewOf>) {
  const shown =
    body.length > SHOWN_CHARACTERS ? `${body.slice(0, SHOWN_CHARACTERS)}… (${bytes} bytes: see --json)` : body;
  return aligned([
    ['Queue', queue],
    ['Id', messageId],
    ['Reason', reason],
    ...(requestId ? [['Request', requestId]] : []),
    [bodyEncoding === 'utf8' ? 'Body' : 'Base64', shown],
  ]);
}

const show = () =>
  selecting('show')
    .description('show dead letters, oldest first, and leave them where they are')
    .addOption(limitOption())
    .addOption(allOption())
    .action(async (options) => {
      const limit = options.all ? Infinity : options.limit;
      const letters = await onBroker(options, ({ library, url, namespace }) =>
        library.listDeadLetters(url, namespace, { ...filterOf(options), limit: limit + 1 }),
      );
      const items = letters.slice(0, limit).map(viewOf);
      const more = letters.length > limit;
      output.result({ items, more }, items.flatMap((item) => ['', ...describe(item)]).slice(1));
      if (items.length === 0) output.note('No dead letters.');
      if (more) output.note('There are more dead letters. Raise --limit, or pass --all.');
    });

const replay = () =>
  selecting('replay')
    .description('send dead letters back to their queues, with fresh retries')
    .option('-n, --limit <count>', 'at most this many, oldest first', positiveInteger)
    .action(async (options) => {
      const { replayed, kept } = await onBroker(options, ({ library, url, namespace }) =>
        library.replayDeadLetters(url, namespace, filterOf(options)),
      );
      assertFound(options, replayed + kept);
      output.result({ replayed, kept }, `Replayed ${counted(replayed, 'dead letter')}`);
      if (kept > 0) output.note(`Kept ${kept} with no queue to go back to.`);
    });

const purge = () =>
  selecting('purge')
    .description('delete dead letters for good')
    .option('-n, --limit <count>', 'at most this many, oldest first', positiveInteger)
    .addOption(yesOption())
    .action(async (options) => {
      const isAll = (options.queue ?? options.id ?? options.limit) === undefined;
      const { purged } = await onBroker(options, async ({ library, url, namespace }) => {
        await confirm(`Delete ${isAll ? 'all' : 'these'} dead letters for good?`, options);
        return library.purgeDeadLetters(url, namespace, filterOf(options));
      });
      assertFound(options, purged);
      output.result({ purged }, `Deleted ${counted(purged, 'dead letter')}`);
    });

function assertFound({ id }: { id?: string }, count: number): void {
  if (id !== undefined && count === 0) throw new Failure(`There is no dead letter with the id ${id}.`);
}

export const deadCommand = () =>
  new Command('dead')
    .description('show, replay and purge the messages that could not be handled')
    .addCommand(show())
    .addCommand(replay())
    .addCommand(purge());
