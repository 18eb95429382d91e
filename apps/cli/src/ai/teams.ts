import { Command } from '@commander-js/extra-typings';
import { agentSchema, teamSchema } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { aligned, examples, table } from '../terminal/text.ts';
import { agents, deleteCommand, printStored, SET_HELP, teams } from './catalogue.ts';
import { resolutionColumns } from './describe-agent.ts';

const list = () =>
  new Command('list').description('list the teams').action(async () => {
    printList(await new Api().list(teams.path, teamSchema), 'teams', {
      NAME: ({ name }) => name,
      LLM: ({ llm }) => llm,
      AGENTS: (team) => team.agents.length,
    });
  });

const show = () =>
  new Command('show')
    .description('show a team, and the LLM that each of its agents uses')
    .addArgument(teams.nameArgument())
    .action(async (name) => {
      const api = new Api();
      const team = await api.call('GET', teams.pathOf(name), teamSchema);
      const { items } = await api.list(agents.path, agentSchema, { team: name });
      const facts = aligned([
        ['Name', `${team.name}, version ${team.version}`],
        ['LLM', team.llm],
      ]);
      const members = table(items, { AGENT: (agent) => agent.name, ...resolutionColumns });
      output.result(team, items.length === 0 ? facts : [...facts, '', ...members]);
    });

const set = () =>
  new Command('set')
    .description('create or replace a team')
    .addArgument(teams.nameArgument())
    .option('--llm <name>', 'the LLM configuration of each agent that has none of its own')
    .addHelpText('after', SET_HELP)
    .action(async (name, { llm }) => {
      printStored(await new Api().call('PUT', teams.pathOf(name), teamSchema, { body: { llm } }));
    });

export const teamsCommand = () =>
  new Command('teams')
    .description('manage teams, which give their agents a default LLM')
    .addCommand(list())
    .addCommand(show())
    .addCommand(set())
    .addCommand(deleteCommand(teams, 'delete a team that has no agents'))
    .addHelpText('after', examples('warren teams set support --llm gpt-4.1', 'warren teams show support'));
