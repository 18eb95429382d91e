import { hostname } from 'node:os';
import { Command } from '@commander-js/extra-typings';
import { resolveAppEnvironment, valuesOf } from '@warren/app-environment';
import { appPortSchema } from '@warren/contracts';
import { z } from 'zod';
import { Api } from '../../client/api.ts';
import { Failure } from '../../failure.ts';
import { parsedBy } from '../../input/arguments.ts';
import { reasonOf } from '../../input/read.ts';
import { output } from '../../terminal/output.ts';
import { examples } from '../../terminal/text.ts';
import { inheritedEnvironment } from '../child.ts';
import { storedVariables } from '../find-app.ts';
import { refuseAny, warn } from '../findings.ts';
import { foresee } from '../foresee.ts';
import { readGivenValues } from '../given-values.ts';
import * as option from '../options.ts';
import { openAppFolder, SOURCE_HELP } from '../source/app-folder.ts';
import { readApp } from '../source/read-app.ts';
import { Lease } from './lease.ts';
import { freePort } from './port.ts';
import { startProcessGroup } from './process-group.ts';

const port = parsedBy(z.coerce.number<string>().pipe(appPortSchema), 'Must be a port, from 1 to 65535.');

/** Runs the command for as long as the lease holds, and returns its exit code. */
async function runUnder(lease: Lease, [command = '', ...args]: string[], cwd: string, variables: object) {
  const env = { ...inheritedEnvironment(), PWD: cwd, ...variables };
  const group = startProcessGroup(command, args, { cwd, env, stdio: 'inherit' });
  let refusal: string | undefined;
  void lease.keep().then((reason) => {
    refusal = reason;
    if (reason !== undefined) group.signal('SIGTERM');
  });
  const code = await group.ended.catch((cause: unknown) => {
    throw new Failure(`Cannot start ${command}: ${reasonOf(cause)}.`, { cause });
  });
  if (refusal !== undefined) throw new Failure(`Stopped ${lease.run.app.name}. ${refusal}`);
  return code;
}

export const runCommand = () =>
  new Command('run')
    .summary('run an app on this machine, behind the proxy')
    .description(
      "Runs the command in the app's folder with the variables that a pod would get, and serves it through the proxy " +
        'until it ends. It must listen on PORT. Stored secrets are never sent back, so give them here.',
    )
    .usage('[options] <source> -- <command...>')
    .argument('<source>', SOURCE_HELP)
    .argument('<command...>', 'the program and its arguments, run with no shell')
    .addOption(option.setOption())
    .addOption(option.secretOption())
    .addOption(option.secretFileOption())
    .addOption(option.addonOption())
    .addOption(option.nameOption())
    .addOption(option.environmentOption())
    .addOption(option.accessOption())
    .option('--port <port>', 'the value of PORT (default: a free port)', port)
    .option('--host <host>', 'the name or address by which Warren reaches this machine', '127.0.0.1')
    .addHelpText('after', examples('warren app run . --secret JWT_SECRET -- node server.js'))
    .action(async (source, command, options) => {
      const folder = await openAppFolder(source);
      const files = await readApp(folder);
      const { manifest, dotenv } = files;
      const name = options.name ?? manifest.name ?? folder.name;
      const api = new Api();
      const given = await readGivenValues(options);

      // Before the lease is taken, which would displace a run that works.
      const offered = options.port ?? (await freePort());
      const stored = (await storedVariables(api, name)).filter((each) => each.source === 'user' && !each.secret);
      const listening = await freePort(foresee(files, [...stored, ...given], { appName: name, port: offered }).port);

      const { addon: addons, access, environment, host } = options;
      const target = `http://${host.includes(':') ? `[${host}]` : host}:${listening}`;
      await using lease = await Lease.take(api, { name, manifest, addons, access, environment, target });
      const { app, platform, variables, withheld } = lease.run;
      const resolved = resolveAppEnvironment({
        manifest,
        platform: {
          ...platform,
          PORT: `${offered}`,
          POD_NAME: hostname(),
          POD_NAMESPACE: 'local',
          POD_IP: '127.0.0.1',
        },
        user: [...Object.entries(variables).map(([key, value]) => ({ name: key, value })), ...given],
        dotenv,
      });
      refuseAny(resolved.faults);
      const absent = withheld.filter((secret) => !given.some((variable) => variable.name === secret));
      warn([
        ...files.warnings,
        ...resolved.warnings,
        ...absent.map((secret) => `${secret}: A stored secret is never sent back. Give it with --secret ${secret}.`),
      ]);

      if (output.isJson) output.result({ ...app, port: listening });
      output.note([
        `Running ${app.name} on port ${listening}`,
        `  id    ${app.id}`,
        `  page  ${app.viewUrl}`,
        `  url   ${app.url}`,
      ]);
      process.exitCode = await runUnder(lease, command, folder.path, valuesOf(resolved.variables));
    });
