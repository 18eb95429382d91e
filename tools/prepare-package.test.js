import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { packageFor } from './launcher/modern-node.js';
import { TinyCheckout } from './test-support/tiny-checkout.js';

const read = (file) => readFileSync(new URL(`../${file}`, import.meta.url), 'utf8');
const { scripts, version } = JSON.parse(read('package.json'));

let checkout;
beforeEach(() => {
  checkout = new TinyCheckout();
  const manifest = { ...JSON.parse(checkout.read('package.json')), name: 'tiny', version, files: ['apps/cli/dist'] };
  checkout.write('package.json', JSON.stringify({ ...manifest, scripts: { prepare: scripts.prepare } }));
});
afterEach(() => checkout.dispose());

it('builds nothing for `npm ci`', async () => {
  expect(await checkout.npm(['ci']).ended).toMatchObject({ code: 0 });
  expect(checkout.takeSteps()).toEqual([]);
}, 120_000);

it('links the packaged Node where npm has not', () => {
  const node = `node_modules/${packageFor(process)}/bin/node`;
  checkout.write(node, 'packaged');
  execFileSync(process.execPath, [checkout.path('tools/prepare-package.js')]);
  expect(checkout.read('node_modules/.bin/node')).toBe('packaged');
});

it("builds for a global install from git, and outlasts npm's temporary clone", async () => {
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=', ...args], { cwd: checkout.root });
  git('init', '--quiet');
  git('add', '.');
  git('commit', '--quiet', '--no-gpg-sign', '--message', 'All');

  const install = checkout.npm([
    'install',
    '--global',
    '--prefix',
    checkout.path('global'),
    `git+file://${checkout.root}`,
  ]);
  expect(await install.ended).toMatchObject({ code: 0 });
  expect(checkout.read('global/lib/node_modules/tiny/apps/cli/dist/main.js')).toBe(
    checkout.read('apps/cli/src/main.js'),
  );
}, 300_000);
