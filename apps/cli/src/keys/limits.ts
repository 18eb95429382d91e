import { Command } from '@commander-js/extra-typings';
import { aiLimitsSchema, describeActor, type KeyLimits, keyLimitsSchema } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { UsageError } from '../failure.ts';
import { id, wholeNumber } from '../input/arguments.ts';
import { output } from '../terminal/output.ts';
import { examples, table } from '../terminal/text.ts';

const limitNames = aiLimitsSchema.keyof().options;

function print(limits: KeyLimits): void {
  const lines = table(limitNames, {
    LIMIT: (name) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
    ALLOWED: (name) => limits[name] ?? 'any',
    USED: (name) => limits.used[name],
  });
  output.result(limits, lines);
}

const show = () =>
  new Command('show')
    .description("show a key's limits, and what it has used of them")
    .argument('[id]', "the key's id (default: the key in use)", id)
    .action(async (given) => {
      const api = new Api();
      const keyId = given ?? (await api.call('GET', '/me', describeActor.reply)).keyId;
      print(await api.call('GET', `/keys/${keyId}/limits`, keyLimitsSchema));
    });

const set = () =>
  new Command('set')
    .description("replace a key's limits")
    .argument('<id>', "the key's id", id)
    .option('--requests-per-minute <count>', 'a rate limit', wholeNumber)
    .option('--tokens-per-minute <count>', 'a rate limit', wholeNumber)
    .option('--tokens-per-day <count>', 'a budget for each day in UTC', wholeNumber)
    .option('--tokens-per-month <count>', 'a budget for each month in UTC', wholeNumber)
    .option('--tokens-total <count>', 'a budget that never starts again', wholeNumber)
    .addHelpText('after', '\nA limit that you leave out is lifted.')
    .action(async (keyId, options) => {
      if (limitNames.every((name) => options[name] === undefined)) {
        throw new UsageError('Give at least one limit. To lift them all, use `warren keys limits delete`.');
      }
      const body = aiLimitsSchema.parse(options);
      print(await new Api().call('PUT', `/keys/${keyId}/limits`, keyLimitsSchema, { body }));
    });

const remove = () =>
  new Command('delete')
    .description("lift a key's limits, and forget what it has used of them")
    .argument('<id>', "the key's id", id)
    .action(async (keyId) => {
      await new Api().delete(`/keys/${keyId}/limits`);
      output.result({ keyId, deleted: true }, `Lifted the limits of ${keyId}`);
    });

export const limitsCommand = () =>
  new Command('limits')
    .description("manage a key's rate limits and token budgets in the AI gateway")
    .addCommand(show())
    .addCommand(set())
    .addCommand(remove())
    .addHelpText(
      'after',
      examples('warren keys limits set "$KEY_ID" --requests-per-minute 60 --tokens-per-day 1000000'),
    );
