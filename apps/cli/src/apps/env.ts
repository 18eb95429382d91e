import { Command } from '@commander-js/extra-typings';
import { masked, valuesOf } from '@warren/app-environment';
import { output } from '../terminal/output.ts';
import { examples, table } from '../terminal/text.ts';
import { kindOf } from './describe-app.ts';
import { warn } from './findings.ts';
import { foresee } from './foresee.ts';
import { readGivenValues } from './given-values.ts';
import { environmentOption, nameOption, secretFileOption, secretOption, setOption } from './options.ts';
import { openAppFolder, SOURCE_HELP } from './source/app-folder.ts';
import { readApp } from './source/read-app.ts';

export const envCommand = () =>
  new Command('env')
    .summary('show the variables that an app would get')
    .description(
      'Shows the variables that an app would get, with secrets masked. It needs no server, ' +
        "so the app's id is a stand-in, and there are no add-ons, models or stored values.",
    )
    .argument('<source>', SOURCE_HELP)
    .addOption(setOption())
    .addOption(secretOption())
    .addOption(secretFileOption())
    .addOption(nameOption())
    .addOption(environmentOption())
    .option('--explain', 'show where each value comes from')
    .addHelpText(
      'after',
      examples('warren app env . --explain', 'warren app env shop.zip --set LOG_LEVEL=debug --json'),
    )
    .action(async (source, options) => {
      const folder = await openAppFolder(source);
      const files = await readApp(folder);
      const appName = options.name ?? files.manifest.name ?? folder.name;
      const resolved = foresee(files, await readGivenValues(options), { appName, environment: options.environment });
      warn([...files.warnings, ...resolved.warnings]);

      const items = resolved.variables.map(masked);
      if (!options.explain) {
        output.result(
          valuesOf(items),
          items.map(({ name, value }) => `${name}=${value}`),
        );
        return;
      }
      const lines = table(items, {
        NAME: ({ name }) => name,
        SOURCE: ({ source: layer }) => layer,
        OVERRIDES: ({ overrides }) => overrides.join(', ') || undefined,
        KIND: kindOf,
        VALUE: ({ value }) => value,
      });
      output.result({ items }, lines);
    });
