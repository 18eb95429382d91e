import { existsSync } from 'node:fs';
import path from 'node:path';
import { setting } from '../settings.ts';
import { output } from '../terminal/output.ts';
import { type DataFolder, defaultDataFolder } from './data-folder.ts';

const quoted = (word: string) => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

/** Commands that work as they stand, in a second terminal in the same folder. */
function commandsToTry(folder: DataFolder, isAdminKeyStored: boolean): string[] {
  const checkout = setting('WARREN_CHECKOUT');
  const installed = setting('npm_command') === 'exec' ? 'npx warren' : 'warren';
  const warren = checkout ? 'npm run -s warren --' : installed;
  const example = path.resolve(checkout ?? setting('WARREN_PACKAGE') ?? '.', 'examples/hello.yaml');
  return [
    ...(folder.path === defaultDataFolder() ? [] : [`export WARREN_DATA_DIR=${quoted(folder.path)}`]),
    ...(isAdminKeyStored ? [] : ['export WARREN_API_KEY="$WARREN_ADMIN_KEY"']),
    ...(existsSync(example)
      ? [`${warren} deploy ${quoted(path.relative('.', example))}`, `${warren} run hello --wait`]
      : [`${warren} workflows list`]),
  ];
}

/** A link with which the first owner chooses a password. */
export interface Invitation {
  email: string;
  url: string;
}

export function printBanner(url: string, folder: DataFolder, isAdminKeyStored: boolean, invitation?: Invitation): void {
  const adminKeyFile = isAdminKeyStored ? folder.file('admin-key') : null;
  output.result({ url, dataDir: folder.path, adminKeyFile, passwordLink: invitation?.url ?? null }, [
    '',
    `Warren is running at ${url}`,
    `The admin key is in ${adminKeyFile ?? 'WARREN_ADMIN_KEY'}`,
    '',
    ...(invitation
      ? [`Open this link to choose the password of ${invitation.email}. It works once:`, `  ${invitation.url}`, '']
      : []),
    'Try this in another terminal:',
    ...commandsToTry(folder, isAdminKeyStored).map((command) => `  ${command}`),
    '',
  ]);
}
