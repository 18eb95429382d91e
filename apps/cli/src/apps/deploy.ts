import { Command, Option } from '@commander-js/extra-typings';
import { appDetailsSchema, appImageSchema, type AppVariable, getAppPlatform, previewApp } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { Failure, UsageError } from '../failure.ts';
import { parsedBy, repeated } from '../input/arguments.ts';
import { timeoutOption } from '../runs/watch.ts';
import { examples } from '../terminal/text.ts';
import { buildAndPush } from './build/build-image.ts';
import { builders } from './build/builder.ts';
import { newImageName } from './build/image-name.ts';
import { storedVariables } from './find-app.ts';
import { warn } from './findings.ts';
import { foresee } from './foresee.ts';
import { readGivenValues, valuesBody } from './given-values.ts';
import * as option from './options.ts';
import { followRollout, noWaitOption } from './rollout.ts';
import { openAppFolder, SOURCE_HELP } from './source/app-folder.ts';
import { type AppFiles, noFiles, readApp } from './source/read-app.ts';

const NO_SOURCE = 'Give a folder or an archive, or both --image and --name.';
const NO_CLUSTER = 'This Warren has no cluster to deploy to. `warren app run` runs an app without one.';
const NO_REGISTRY = 'This Warren has no registry for images. Pass --registry, or --image.';

const EXAMPLES = examples(
  'warren app deploy shop/ --addon "Task Queue" --set LOG_LEVEL=debug --secret JWT_SECRET',
  'warren app deploy shop.zip --builder podman --build-option=--platform=linux/amd64',
  'warren app deploy shop/ --image registry.example.com/shop:1.2',
);

/** Leaves it to the server to require what it may have a value for. The last .env can hide such a value. */
function excusing(stored: readonly AppVariable[], files: AppFiles): AppFiles {
  const names = new Set(stored.filter(({ source }) => source !== 'manifest').map(({ name }) => name));
  const env = files.manifest.env.map((variable) =>
    names.has(variable.name) ? { ...variable, required: false } : variable,
  );
  return { ...files, manifest: { ...files.manifest, env } };
}

export const deployCommand = () =>
  new Command('deploy')
    .summary('build an app, push it and roll it out')
    .description(
      'Checks the variables, builds and pushes an image, and waits until the new revision serves. ' +
        'If it fails, the earlier one keeps serving. Values and add-ons that were given before are kept.',
    )
    .argument('[source]', SOURCE_HELP)
    .addOption(option.setOption())
    .addOption(option.secretOption())
    .addOption(option.secretFileOption())
    .addOption(option.addonOption())
    .addOption(option.nameOption())
    .addOption(option.environmentOption())
    .addOption(option.accessOption())
    .addOption(
      new Option('--image <image>', 'deploy this image, and build none')
        .argParser(parsedBy(appImageSchema))
        .conflicts(['registry', 'builder', 'dockerfile', 'buildOption', 'pushOption']),
    )
    .option('--registry <registry>', "where to push (default: the server's setting)")
    .addOption(
      new Option('--builder <builder>', 'what to build with (default: the first that works)').choices(builders),
    )
    .option('--dockerfile <file>', "its path in the app's folder (default: Dockerfile or Containerfile)")
    .option('--build-option <argument>', "add an argument to the builder's `build`", repeated)
    .option('--push-option <argument>', "add an argument to the builder's `push`", repeated)
    .addOption(noWaitOption())
    .addOption(timeoutOption())
    .addHelpText('after', EXAMPLES)
    .action(async (source, options) => {
      const folder = source === undefined ? undefined : await openAppFolder(source);
      const files = folder ? await readApp(folder) : noFiles();
      const name = options.name ?? files.manifest.name ?? folder?.name;
      if (name === undefined || !(folder ?? options.image)) throw new UsageError(NO_SOURCE);

      const api = new Api();
      const given = await readGivenValues(options);
      foresee(excusing(await storedVariables(api, name), files), given, { appName: name });
      const platform = await api.call('GET', '/app-platform', getAppPlatform.reply);
      if (!platform.hasCluster) throw new Failure(NO_CLUSTER);

      const { manifest, dotenv } = files;
      const { addon: addons, access, environment } = options;
      const body = { name, manifest, dotenv, ...valuesBody(given), addons, access, environment };
      const preview = await api.call('POST', '/apps/preview', previewApp.reply, { body });
      warn([...files.warnings, ...preview.warnings]);

      let { image } = options;
      if (folder && image === undefined) {
        const registry = options.registry ?? platform.registry;
        if (!registry) throw new Failure(NO_REGISTRY);
        image = newImageName(registry, name);
        await buildAndPush(folder, image, preview.variables, options);
      }
      await followRollout(
        api,
        await api.call('POST', '/apps', appDetailsSchema, { body: { ...body, image } }),
        options,
      );
    });
