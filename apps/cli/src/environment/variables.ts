import { Command } from '@commander-js/extra-typings';
import { limits, variableSchema } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';
import { fileOption, nameArgument, rawOption, readValue } from './read-value.ts';

const list = () =>
  new Command('list').description('list the variables').action(async () => {
    printList(await new Api().list('/variables', variableSchema), 'variables', {
      NAME: ({ name }) => name,
      VALUE: ({ value }) => value,
    });
  });

const get = () =>
  new Command('get')
    .description("print a variable's value")
    .addArgument(nameArgument())
    .action(async (name) => {
      const variable = await new Api().call('GET', `/variables/${name}`, variableSchema);
      output.verbatim(variable, `${variable.value}\n`);
    });

const set = () =>
  new Command('set')
    .description('store a variable')
    .addArgument(nameArgument())
    .argument('[value]', 'leave it out to use standard input')
    .addOption(fileOption())
    .addOption(rawOption())
    .action(async (name, value, options) => {
      const api = new Api();
      const body = { value: await readValue({ value, ...options }, limits.variableBytes) };
      output.result(await api.call('PUT', `/variables/${name}`, variableSchema, { body }), `Stored ${name}`);
    });

const remove = () =>
  new Command('delete')
    .description('delete a variable')
    .addArgument(nameArgument())
    .action(async (name) => {
      await new Api().delete(`/variables/${name}`);
      output.result({ name, deleted: true }, `Deleted ${name}`);
    });

export const variablesCommand = () =>
  new Command('variables')
    .description('manage the plain values that workflows read as {{ vars.NAME }}')
    .addCommand(list())
    .addCommand(get())
    .addCommand(set())
    .addCommand(remove())
    .addHelpText('after', examples('warren variables set REGION eu-west', 'warren variables get REGION'));
