import { Command } from '@commander-js/extra-typings';
import { generateSecret, limits, rotateSecrets, secretSchema } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { ExitCode } from '../failure.ts';
import { promptHidden } from '../input/prompt.ts';
import { printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { counted, examples } from '../terminal/text.ts';
import { fileOption, nameArgument, rawOption, readValue } from './read-value.ts';

const list = () =>
  new Command('list').description('list the secrets, without their values').action(async () => {
    printList(await new Api().list('/secrets', secretSchema), 'secrets', {
      NAME: ({ name }) => name,
      VERSION: ({ version }) => version,
      UPDATED: ({ updatedAt }) => updatedAt,
    });
  });

const set = () =>
  new Command('set')
    .description('store a secret')
    .addArgument(nameArgument())
    .argument('[value]', "leave it out to use standard input, which keeps it out of the shell's history")
    .addOption(fileOption())
    .addOption(rawOption())
    .action(async (name, given, options) => {
      const api = new Api();
      const isTyped = given === undefined && options.file === undefined && process.stdin.isTTY;
      const value = isTyped
        ? await promptHidden(`Value of ${name}: `)
        : await readValue({ value: given, ...options }, limits.secretBytes);
      const secret = await api.call('PUT', `/secrets/${name}`, secretSchema, { body: { value } });
      output.result(secret, `Stored ${name}, version ${secret.version}`);
    });

const generate = () =>
  new Command('generate')
    .description('store a random secret, and print it this once')
    .addArgument(nameArgument())
    .action(async (name) => {
      const secret = await new Api().call('POST', `/secrets/${name}/generate`, generateSecret.reply);
      output.note(`Stored ${name}, version ${secret.version}. It is shown only this once.`);
      output.result(secret, secret.value);
    });

const remove = () =>
  new Command('delete')
    .description('delete a secret for good')
    .addArgument(nameArgument())
    .action(async (name) => {
      await new Api().delete(`/secrets/${name}`);
      output.result({ name, deleted: true }, `Deleted ${name}`);
    });

/** Each call moves one batch. */
async function rotateAll(api: Api) {
  let total = 0;
  for (;;) {
    const { rewrapped, remaining } = await api.call('POST', '/secrets/rotate', rotateSecrets.reply);
    total += rewrapped;
    if (remaining === 0 || rewrapped === 0) return { rewrapped: total, remaining };
  }
}

const rotate = () =>
  new Command('rotate').description('move every secret to the current master key').action(async () => {
    const rotation = await rotateAll(new Api());
    output.result(rotation, `Moved ${counted(rotation.rewrapped, 'secret')} to the current master key`);
    if (rotation.remaining === 0) return;
    output.note(
      `warren: The previous master key is still needed for ${counted(rotation.remaining, 'secret')}. Keep it.`,
    );
    process.exitCode = ExitCode.failed;
  });

export const secretsCommand = () =>
  new Command('secrets')
    .description('manage the encrypted values that workflows read as {{ secrets.NAME }}')
    .addCommand(list())
    .addCommand(set())
    .addCommand(generate())
    .addCommand(remove())
    .addCommand(rotate())
    .addHelpText(
      'after',
      examples(
        'echo "$TOKEN" | warren secrets set ERP_TOKEN',
        'warren secrets set SIGNING_KEY --file key.pem',
        'warren secrets generate WEBHOOK_SECRET',
      ),
    );
