import { Command } from '@commander-js/extra-typings';
import { sessionSchema } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { id } from '../input/arguments.ts';
import { printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';

const list = () =>
  new Command('list').description('list the browser sessions').action(async () => {
    printList(await new Api().list('/sessions', sessionSchema), 'sessions', {
      ID: (session) => session.id,
      USER: ({ email }) => email,
      FROM: ({ address }) => address,
      STARTED: ({ createdAt }) => createdAt,
      USED: ({ lastUsedAt }) => lastUsedAt,
    });
  });

const revoke = () =>
  new Command('revoke')
    .description('end a session')
    .argument('<id>', "the session's id", id)
    .action(async (sessionId) => {
      await new Api().delete(`/sessions/${sessionId}`);
      output.result({ id: sessionId, revoked: true }, `Revoked ${sessionId}`);
    });

export const sessionsCommand = () =>
  new Command('sessions')
    .description('list and end browser sessions')
    .addCommand(list())
    .addCommand(revoke())
    .addHelpText('after', examples('warren sessions list', 'warren sessions revoke "$SESSION_ID"'));
