import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { cp, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { brokerUrl, describeWithBroker } from '@warren/testing';
import { deleteNamespace } from './index.ts';

const library = fileURLToPath(new URL('..', import.meta.url));
const modules = path.join(library, '../../node_modules');
let home;

const read = (...parts) => readFile(path.join(...parts), 'utf8');
const run = (command, args, options = {}) => promisify(execFile)(command, args, { cwd: home, ...options });
const npm = (args, cwd = home) => run('npm', [...args, '--offline', '--cache', path.join(home, '.npm')], { cwd });

/** Stands in for the registry, with only what the manifests declare. */
async function copyDependenciesOf(folder) {
  const { dependencies = {} } = JSON.parse(await read(folder, 'package.json'));
  for (const name of Object.keys(dependencies)) {
    await cp(path.join(modules, name), path.join(home, 'node_modules', name), { recursive: true });
    await copyDependenciesOf(path.join(modules, name));
  }
}

beforeAll(async () => {
  home = await mkdtemp(path.join(tmpdir(), 'warren-consumer-'));
  await npm(['pack', '--pack-destination', home], library);
  const tarball = (await readdir(home)).find((file) => file.endsWith('.tgz'));
  await writeFile(path.join(home, 'package.json'), '{ "type": "module" }');
  await copyDependenciesOf(library);
  await npm(['install', '--no-audit', '--no-fund', `./${tarball}`]);
  await cp(path.join(library, 'src/test-support/consumer'), home, { recursive: true });
}, 120_000);
afterAll(() => rm(home, { recursive: true, force: true }));

it('installs with its manual, and without NestJS or tests', async () => {
  const installed = await readdir(path.join(home, 'node_modules'), { recursive: true });
  expect(installed).toEqual(
    expect.arrayContaining(['README.md', 'types/nest/index.d.ts'].map((file) => `@warren/messaging/${file}`)),
  );
  expect(installed.filter((file) => /^@nestjs|^@warren.*(\.test\.|test-support)/.test(file))).toEqual([]);
});

it('has types that pass the good sample and the manual, and fail each bad line', async () => {
  const examples = [...(await read(library, 'README.md')).matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code);
  await writeFile(path.join(home, 'manual.ts'), examples.filter((code) => !code.includes('@nestjs')).join('\n'));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2024',
    allowImportingTsExtensions: true,
    types: ['node'],
    typeRoots: [path.join(modules, '@types')],
  };
  await writeFile(path.join(home, 'tsconfig.json'), JSON.stringify({ compilerOptions }));

  const { stdout } = await run(process.execPath, [path.join(modules, 'typescript/bin/tsc')]).catch(
    (failure) => failure,
  );
  const found = [...stdout.matchAll(/^(?:(.+)\((\d+),\d+\): )?error (TS\d+)/gm)].map((match) =>
    match.slice(1).join(' '),
  );
  const expected = (await read(home, 'bad.ts')).split('\n').flatMap(
    (line, index) =>
      /\/\/ (TS\d+)$/
        .exec(line)
        ?.slice(1)
        .map((code) => `bad.ts ${index + 1} ${code}`) ?? [],
  );
  expect(expected).not.toEqual([]);
  expect(found).toEqual(expected);
}, 120_000);

it('runs without a broker', async () => {
  expect((await run(process.execPath, ['good.ts'], { env: {} })).stdout).toBe('0.25 HI\n7.0\nstopped after 2\n');
});

describeWithBroker('with a broker', () => {
  const NAMESPACE = `test-${randomUUID()}`;
  afterAll(() => deleteNamespace(brokerUrl(), NAMESPACE));

  it('runs, and lets the process end', async () => {
    const { stdout } = await run(process.execPath, ['good.ts'], { env: { AMQP_URL: brokerUrl(), NAMESPACE } });
    expect(stdout).toMatch(/\n2\nstopped after 1\n$/);
  });
});
