import { Argument, Command } from '@commander-js/extra-typings';
import { llmNameSchema, memberNameSchema } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { parsedBy } from '../input/arguments.ts';
import { output } from '../terminal/output.ts';

/** One of the API's collections of named settings. */
const collection = (path: string, help: string, schema: typeof llmNameSchema) => ({
  path,
  nameArgument: () => new Argument('<name>', help).argParser(parsedBy(schema)),
  pathOf: (name: string) => `${path}/${encodeURIComponent(name)}`,
});

export const llmConfigs = collection('/llm-configs', 'what callers send as their model', llmNameSchema);
export const teams = collection('/teams', "the team's name", memberNameSchema);
export const agents = collection('/agents', "the agent's name", memberNameSchema);

export const SET_HELP = '\nAn option that you leave out returns to its default.';

export function printStored(stored: { name: string; version: number; warnings?: string[] }): void {
  output.result(stored, `Stored ${stored.name}, version ${stored.version}`);
  output.note((stored.warnings ?? []).map((warning) => `warning: ${warning}`));
}

export const deleteCommand = ({ nameArgument, pathOf }: ReturnType<typeof collection>, description: string) =>
  new Command('delete')
    .description(description)
    .addArgument(nameArgument())
    .action(async (name) => {
      await new Api().delete(pathOf(name));
      output.result({ name, deleted: true }, `Deleted ${name}`);
    });
