import { appManifestSchema, describeFault } from '@warren/contracts';
import { platformVariables } from './platform.ts';
import { masked, resolveAppEnvironment, valuesOf } from './resolve.ts';
import { SECRET_BYTES, sizeFaults } from './sizes.ts';

const platform = platformVariables({
  appId: 'app-1',
  appName: 'shop',
  environment: 'production',
  host: 'https://warren.example.com/',
  services: '{}',
  port: 3000,
});

function resolve({ env = [], user = [], dotenv = {} }) {
  const resolved = resolveAppEnvironment({ manifest: appManifestSchema.parse({ env }), platform, user, dotenv });
  return {
    ...resolved,
    named: Object.fromEntries(resolved.variables.map((variable) => [variable.name, variable])),
    warnings: resolved.warnings.map(describeFault),
    faults: resolved.faults.map(describeFault),
  };
}

it("gives every app the platform's variables", () => {
  expect(valuesOf(resolve({}).variables)).toEqual({
    STRONGLY_URL: 'https://warren.example.com/api/proxy/app-1',
    STRONGLY_HOST: 'https://warren.example.com',
    STRONGLY_APP_ID: 'app-1',
    STRONGLY_SERVICES: '{}',
    APP_NAME: 'shop',
    ENVIRONMENT: 'production',
    PORT: '3000',
    POD_NAME: '<metadata.name>',
    POD_NAMESPACE: '<metadata.namespace>',
    POD_IP: '<status.podIP>',
  });
});

it('lets the last win: manifest, platform, user, .env', () => {
  const env = [{ name: 'APP_NAME', value: 'manifest' }];
  const user = [{ name: 'APP_NAME', value: 'user' }];
  expect(resolve({ env }).named.APP_NAME).toMatchObject({ value: 'shop', source: 'platform' });
  expect(resolve({ env, user }).named.APP_NAME).toMatchObject({ value: 'user', source: 'user' });
  expect(resolve({ env, user, dotenv: { APP_NAME: 'file' } }).named.APP_NAME).toMatchObject({
    value: 'file',
    source: '.env',
    overrides: ['manifest', 'platform', 'user'],
  });
});

it('keeps a secret secret, and from the build, wherever its value comes from', () => {
  const { named, warnings } = resolve({
    env: [
      { name: 'A', secret: true, buildtime: true },
      { name: 'B', buildtime: true },
      { name: 'C', buildtime: true },
      { name: 'STRONGLY_SERVICES', buildtime: true },
    ],
    user: [{ name: 'B', value: 'hunter2', secret: true }],
    dotenv: { A: 'hunter2', B: 'hunter2', C: 'plain' },
  });
  for (const name of ['A', 'B', 'STRONGLY_SERVICES'])
    expect(named[name]).toMatchObject({ secret: true, buildtime: false });
  expect(named.C).toMatchObject({ secret: false, buildtime: true });
  expect(warnings.filter((warning) => warning.includes('the build does not get it'))).toHaveLength(3);
  expect(JSON.stringify([Object.values(named).map(masked), warnings])).not.toContain('hunter2');
});

it("keeps from the build what depends on the app's id", () => {
  const { named, warnings } = resolve({ env: ['STRONGLY_URL', 'APP_NAME'].map((name) => ({ name, buildtime: true })) });
  expect([named.STRONGLY_URL.buildtime, named.APP_NAME.buildtime]).toEqual([false, true]);
  expect(warnings).toEqual([expect.stringMatching(/^STRONGLY_URL: Is known only at run time/)]);
});

it('warns of the overrides that would surprise, and of no others', () => {
  const { warnings } = resolve({
    env: [
      { name: 'KEY', secret: true },
      { name: 'LEVEL', value: 'info' },
      { name: 'TOKEN', value: 'x', secret: true },
      { name: 'ENVIRONMENT', value: 'staging' },
      { name: 'PORT', value: '3000' },
    ],
    user: [{ name: 'GIVEN', value: '1' }],
    dotenv: { KEY: 'x', LEVEL: 'debug', STRONGLY_URL: 'x', GIVEN: '2', NEW: 'x' },
  });
  expect(warnings).toEqual(
    [
      /^GIVEN: \.env overrides the value given/,
      /^KEY: \.env overrides this secret/,
      /^STRONGLY_URL: \.env overrides this platform variable/,
      /^TOKEN: The manifest holds/,
      /^ENVIRONMENT: The platform overrides/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

it('refuses all that is wrong at once, by name', () => {
  const { faults } = resolve({
    env: ['A', 'B', 'C', 'toString'].map((name) => ({ name, required: true })),
    user: [
      { name: 'B', value: 'b' },
      { name: 'C', value: '0' },
      { name: 'my-name', value: '' },
      { name: '__proto__', value: '' },
      { name: 'NUL', value: 'a\0' },
    ],
    dotenv: { B: '', PORT: '80a' },
  });
  expect(faults.map((fault) => fault.split(':')[0])).toEqual([
    'NUL',
    '"__proto__"',
    '"my-name"',
    'A',
    'B',
    'toString',
    'PORT',
  ]);
  expect(faults).toContain('B: Is required, and .env makes it empty.');
});

it('follows PORT to where the app will listen', () => {
  expect([resolve({}).port, resolve({ dotenv: { PORT: '8080' } }).port]).toEqual([3000, 8080]);
});

it('refuses what a Secret or a process cannot hold, with the sizes in bytes', () => {
  const full = Object.fromEntries([...'ABCDEFGHIJKLMNOP'].map((name) => [name, 'é'.repeat(SECRET_BYTES / 32)]));
  expect(sizeFaults(full)).toEqual([]);
  expect(sizeFaults({ ...full, Q: 'x' }).map(describeFault)).toEqual([
    expect.stringMatching(/take 1048577 bytes, and a Kubernetes Secret holds 1048576\. The largest are A \(65536\)/),
  ]);
  expect(resolve({ dotenv: { A: 'x'.repeat(131_069) } }).faults).toEqual([]);
  expect(resolve({ dotenv: { A: 'x'.repeat(131_070) } }).faults).toEqual([
    'A: Is 131070 bytes, and a process can be given 131069.',
  ]);
});
