import { Command } from '@commander-js/extra-typings';
import { approvalSchema, idSchema } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { parsedBy } from '../input/arguments.ts';
import { printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';

const anId = parsedBy(idSchema, 'Must be an id.');

const list = () =>
  new Command('list')
    .description('list the approvals that wait, oldest first')
    .option('--run <id>', 'only those of this run', anId)
    .action(async ({ run }) => {
      printList(await new Api().list('/approvals', approvalSchema, { run }), 'approvals', {
        ID: ({ id }) => id,
        RUN: ({ runId }) => runId,
        EXPIRES: ({ expiresAt }) => expiresAt,
        MESSAGE: ({ message }) => message,
      });
    });

const decide = (action: 'approve' | 'reject') =>
  new Command(action)
    .description(`${action} a request, and let its run go on`)
    .argument('<approval>', "the approval's id", anId)
    .option('--comment <text>', 'a comment for the run')
    .action(async (id, { comment }) => {
      const approval = await new Api().call('POST', `/approvals/${id}/${action}`, approvalSchema, {
        body: { comment },
      });
      output.result(approval, `The request is ${approval.status}. Run ${approval.runId} goes on.`);
    });

export const approvalsCommand = () =>
  new Command('approvals')
    .description('list, approve and reject what runs are waiting for')
    .addCommand(list())
    .addCommand(decide('approve'))
    .addCommand(decide('reject'))
    .addHelpText('after', examples('warren approvals list', 'warren approvals reject ID --comment "Over budget"'));
