import { Command } from '@commander-js/extra-typings';
import { createWorkerCredential, workerCredentialSchema } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { id } from '../input/arguments.ts';
import { printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';

const list = () =>
  new Command('list').description("list the workers' credentials").action(async () => {
    printList(await new Api().list('/workers/credentials', workerCredentialSchema), 'worker credentials', {
      ID: (credential) => credential.id,
      NAME: ({ name }) => name,
      CREATED: ({ createdAt }) => createdAt,
    });
  });

const create = () =>
  new Command('create')
    .description("create a login to the organisation's virtual host, and print its URL this once")
    .argument('<name>', 'what the credential is for')
    .action(async (name) => {
      const body = { name };
      const created = await new Api().call('POST', '/workers/credentials', createWorkerCredential.reply, { body });
      output.note(`Created ${created.name}, with the id ${created.id}. The URL is shown only this once.`);
      output.result(created, created.url);
    });

const revoke = () =>
  new Command('revoke')
    .description('revoke a credential, and close its connections')
    .argument('<id>', "the credential's id", id)
    .action(async (credentialId) => {
      await new Api().delete(`/workers/credentials/${credentialId}`);
      output.result({ id: credentialId, revoked: true }, `Revoked ${credentialId}`);
    });

export const workersCommand = () =>
  new Command('workers')
    .description('list, create and revoke the credentials with which your workers reach the broker')
    .addCommand(list())
    .addCommand(create())
    .addCommand(revoke())
    .addHelpText('after', examples('warren workers create billing', 'warren workers revoke "$CREDENTIAL_ID"'));
