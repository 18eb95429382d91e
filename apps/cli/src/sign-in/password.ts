import { Command } from '@commander-js/extra-typings';
import { describeActor, passwordLinkSchema, userSchema } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { Failure, Refused, UsageError } from '../failure.ts';
import { promptHidden } from '../input/prompt.ts';
import { readText, STDIN } from '../input/read.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';

const MAX_INPUT_BYTES = 8192;

async function findUser(api: Api, given: string | undefined): Promise<{ id: string; email: string }> {
  if (given === undefined) {
    const { userId: id, email } = await api.call('GET', '/me', describeActor.reply);
    return { id, email };
  }
  const wanted = given.trim().toLowerCase();
  const user = (await api.list('/users', userSchema)).items.find(({ id, email }) => id === wanted || email === wanted);
  if (!user) throw new Failure(`There is no user ${given}.`);
  return user;
}

const send = (api: Api, body: { password?: string; currentPassword?: string }) =>
  api.perform('PUT', '/me/password', { body });

async function setFromText(api: Api, file: string): Promise<void> {
  const lines = (await readText(file, MAX_INPUT_BYTES)).replace(/\n+$/, '').split('\n');
  if (lines.length > 2)
    throw new UsageError('Give the new password on one line, after the current one if you have one.');
  const [password, currentPassword] = lines.reverse();
  await send(api, { password, currentPassword });
}

async function setAtTerminal(api: Api): Promise<void> {
  const password = await promptHidden('New password: ');
  if (password !== (await promptHidden('New password again: '))) throw new Failure('The two passwords differ.');
  try {
    await send(api, { password });
  } catch (error) {
    if (!(error instanceof Refused) || error.problem.errors?.[0]?.field !== 'currentPassword') throw error;
    await send(api, { password, currentPassword: await promptHidden('Current password: ') });
  }
}

const set = () =>
  new Command('set')
    .summary('set or change your own password')
    .description(
      "Sets the password of the key's user, and ends their sessions. It asks at a terminal. " +
        'A file or standard input has the new password on one line, after the current one if there is one.',
    )
    .option('--file <file>', 'read from this file')
    .action(async ({ file }) => {
      const api = new Api();
      const { email } = await findUser(api, undefined);
      await (file === undefined && process.stdin.isTTY ? setAtTerminal(api) : setFromText(api, file ?? STDIN));
      output.result({ email, set: true }, `Set the password of ${email}`);
    });

const link = () =>
  new Command('link')
    .description('print a link with which a user chooses a password, once')
    .argument('[user]', "an email address or a user's id (default: yourself)")
    .action(async (given) => {
      const api = new Api();
      const { id } = await findUser(api, given);
      const made = await api.call('POST', `/users/${id}/password-link`, passwordLinkSchema);
      output.note(`Whoever opens this link before ${made.expiresAt} chooses the password of ${made.email}.`);
      output.result(made, made.url);
    });

const remove = () =>
  new Command('remove')
    .description("remove a user's password, and end their sessions")
    .argument('<user>', "an email address or a user's id")
    .action(async (given) => {
      const api = new Api();
      const { id, email } = await findUser(api, given);
      await api.delete(`/users/${id}/password`);
      output.result({ email, removed: true }, `Removed the password of ${email}`);
    });

export const passwordCommand = () =>
  new Command('password')
    .description('set passwords, for signing in with a browser')
    .addCommand(set())
    .addCommand(link())
    .addCommand(remove())
    .addHelpText('after', examples('warren password set', 'warren password link ada@example.com'));
