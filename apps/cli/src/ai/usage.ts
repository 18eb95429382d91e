import { Command } from '@commander-js/extra-typings';
import { type Usage, type UsageGroup, usageGroups, usageSchema } from '@warren/contracts';
import { z } from 'zod';
import { Api } from '../client/api.ts';
import { id, parsedBy } from '../input/arguments.ts';
import { allOption, limitOption, printList } from '../terminal/list.ts';
import { type Columns, examples } from '../terminal/text.ts';

const group = parsedBy(z.enum(usageGroups), `The groups are ${usageGroups.join(', ')}.`);
const moreGroups = (text: string, earlier: UsageGroup[] = []) => [
  ...earlier,
  ...text.split(',').map((word) => group(word.trim())),
];

const groupFields = { key: 'keyId', model: 'model', run: 'runId', day: 'day' } as const;

const columnsOf = (groups: UsageGroup[]): Columns<Usage> => ({
  ...Object.fromEntries(groups.map((name) => [name.toUpperCase(), (usage: Usage) => usage[groupFields[name]]])),
  REQUESTS: ({ requests }) => requests,
  FAILED: ({ failedRequests }) => failedRequests,
  PROMPT: ({ promptTokens }) => promptTokens,
  COMPLETION: ({ completionTokens }) => completionTokens,
  TOKENS: ({ totalTokens }) => totalTokens,
});

export const usageCommand = () =>
  new Command('usage')
    .description('show the requests and tokens that went through the AI gateway')
    .option('--by <groups>', `a row for each ${usageGroups.join(', ')}; separate several by commas`, moreGroups)
    .option('--from <when>', 'a day in UTC, or an ISO 8601 instant')
    .option('--to <when>', 'the same; a day is included')
    .option('--key <id>', "only this API key's", id)
    .option('--model <name>', "only this LLM configuration's")
    .option('--run <id>', "only this run's", id)
    .addOption(limitOption())
    .addOption(allOption())
    .addHelpText('after', examples('warren usage --by day,model --from 2030-01-01', 'warren usage --run "$RUN_ID"'))
    .action(async ({ by, from, to, key, model, run, limit, all }) => {
      const query = { groupBy: by?.join(), from, to, key, model, run };
      const page = await new Api().list('/usage', usageSchema, query, all ? Infinity : limit);
      printList(page, 'rows', columnsOf(by ?? []));
    });
