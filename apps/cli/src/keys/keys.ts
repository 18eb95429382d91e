import { Command } from '@commander-js/extra-typings';
import { apiKeySchema, createKey, scopes as knownScopes } from '@warren/contracts';
import { z } from 'zod';
import { Api } from '../client/api.ts';
import { id, parsedBy } from '../input/arguments.ts';
import { printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';
import { expiry } from './expiry.ts';
import { limitsCommand } from './limits.ts';

const scope = parsedBy(z.enum(knownScopes), `The scopes are ${knownScopes.join(', ')}.`);
const moreScopes = (text: string, earlier: string[] = []) => [
  ...earlier,
  ...text.split(',').map((word) => scope(word.trim())),
];

const list = () =>
  new Command('list').description('list the API keys').action(async () => {
    printList(await new Api().list('/keys', apiKeySchema), 'keys', {
      ID: (key) => key.id,
      NAME: ({ name }) => name,
      PREFIX: ({ prefix }) => prefix,
      EXPIRES: ({ expiresAt }) => expiresAt ?? 'never',
      SCOPES: ({ scopes }) => (knownScopes.every((name) => scopes.includes(name)) ? 'all' : scopes.join(',')),
    });
  });

const create = () =>
  new Command('create')
    .description('create an API key, and print it this once')
    .argument('<name>', 'what the key is for')
    .option('--scopes <scopes>', 'limit it to these, separated by commas', moreScopes)
    .option('--expires <when>', 'a period such as 90d, 12h or 30m, a date, or an ISO 8601 instant', expiry)
    .option('--user <id>', 'create it for another user', id)
    .addHelpText('after', `\nScopes:\n${knownScopes.map((name) => `  ${name}`).join('\n')}`)
    .action(async (name, { scopes, expires, user }) => {
      const body = { name, scopes, expiresAt: expires, userId: user };
      const created = await new Api().call('POST', '/keys', createKey.reply, { body });
      output.note(`Created ${created.name}, with the id ${created.id}. The key is shown only this once.`);
      output.result(created, created.key);
    });

const revoke = () =>
  new Command('revoke')
    .description('revoke an API key')
    .argument('<id>', "the key's id", id)
    .action(async (keyId) => {
      await new Api().delete(`/keys/${keyId}`);
      output.result({ id: keyId, revoked: true }, `Revoked ${keyId}`);
    });

export const keysCommand = () =>
  new Command('keys')
    .description('list, create, limit and revoke API keys')
    .addCommand(list())
    .addCommand(create())
    .addCommand(revoke())
    .addCommand(limitsCommand())
    .addHelpText(
      'after',
      examples(
        'warren keys create ci --scopes workflows:read,workflows:write --expires 90d',
        'warren keys revoke "$KEY_ID"',
      ),
    );
