import { Command, Option } from '@commander-js/extra-typings';
import { agentSchema, compactionPresets, limits, putAgent } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { number, positiveInteger, repeated } from '../input/arguments.ts';
import { readText } from '../input/read.ts';
import { printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';
import { agents, deleteCommand, printStored, SET_HELP } from './catalogue.ts';
import { describeAgent, resolutionColumns } from './describe-agent.ts';

const list = () =>
  new Command('list')
    .description('list the agents, with the LLM that each uses')
    .option('--team <name>', 'only those of this team')
    .action(async ({ team }) => {
      printList(await new Api().list(agents.path, agentSchema, { team }), 'agents', {
        NAME: ({ name }) => name,
        TEAM: (agent) => agent.team,
        ...resolutionColumns,
        TOOLS: ({ tools }) => tools.length,
      });
    });

const show = () =>
  new Command('show')
    .description('show an agent')
    .addArgument(agents.nameArgument())
    .action(async (name) => {
      const agent = await new Api().call('GET', agents.pathOf(name), agentSchema);
      output.result(agent, describeAgent(agent));
    });

const set = () =>
  new Command('set')
    .description('create or replace an agent')
    .addArgument(agents.nameArgument())
    .option('--team <name>', 'its team')
    .option('--llm <name>', "an LLM configuration to use in place of the team's")
    .option('--instructions <text>', 'the system prompt')
    .addOption(
      new Option('--instructions-file <file>', 'read it from this file, or - for standard input').conflicts(
        'instructions',
      ),
    )
    .option('--tool <workflow>', 'the name of a workflow that it may call; may be repeated', repeated)
    .option('--max-turns <count>', 'the most model turns in one run', positiveInteger)
    .option('--temperature <number>', 'from 0 to 2', number)
    .option('--max-tokens <count>', 'the most tokens in one reply', positiveInteger)
    .addOption(
      new Option('--compaction <preset>', 'when to summarise a long conversation').choices(
        Object.keys(compactionPresets),
      ),
    )
    .option('--trigger-count <messages>', "compact at this many messages, in place of the preset's", positiveInteger)
    .option('--keep-recent <messages>', "keep this many messages, in place of the preset's", positiveInteger)
    .addHelpText('after', SET_HELP)
    .action(async (name, options) => {
      const api = new Api();
      const { team, llm, tool: tools, maxTurns, temperature, maxTokens, instructionsFile: file } = options;
      const instructions =
        file === undefined ? options.instructions : await readText(file, limits.agentInstructionsLength);
      const compaction = {
        preset: options.compaction,
        triggerCount: options.triggerCount,
        keepRecent: options.keepRecent,
      };
      const body = { team, llm, instructions, tools, maxTurns, temperature, maxTokens, compaction };
      printStored(await api.call('PUT', agents.pathOf(name), putAgent.reply, { body }));
    });

export const agentsCommand = () =>
  new Command('agents')
    .description('manage the agents that `agent` nodes run')
    .addCommand(list())
    .addCommand(show())
    .addCommand(set())
    .addCommand(deleteCommand(agents, 'delete an agent'))
    .addHelpText(
      'after',
      examples(
        'warren agents set helper --team support --instructions-file helper.md --tool find-order',
        'warren agents list --team support',
      ),
    );
