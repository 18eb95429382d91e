import { readFileSync } from 'node:fs';
import { appManifestSchema, describeFault } from '@warren/contracts';
import { readManifest } from './manifest.ts';

const withValue = (value) => `env:\n  - name: A\n    value: ${value}\n`;
const faultsOf = (text) => readManifest(text).faults.map(describeFault);

it.each(['1.10', '007', 'no', 'true', '0x1F', '1e3', '2030-01-31', '12345678901234567890', 'a$$b$(POD_NAME)$c'])(
  'keeps the unquoted value %s as it is written',
  (value) => {
    expect(readManifest(withValue(value))).toMatchObject({ manifest: { env: [{ value }] }, faults: [] });
  },
);

it.each([
  ['', ''],
  ['null', ''],
  ['~', ''],
  ['"null"', 'null'],
  ['!!str 5', '5'],
  ['|\n      a\n      b', 'a\nb\n'],
])('reads the value %j as %j', (written, value) => {
  expect(readManifest(withValue(written))).toMatchObject({ manifest: { env: [{ value }] }, faults: [] });
});

it('reads every setting, with keys and flags in any spelling', () => {
  const { manifest, ...findings } = readManifest(`version: "1.0"
Name: Shop
type: react
environment: Development
port: 8080
replicas: 2
health_check: /healthz
resources: { cpu: 0.5, memory: 1Gi }
static:
  root: /app/build
  config_file: js/config.js
  configPlaceholder: "@@CONFIG@@"
env:
  - &secret { name: A, required: Yes, secret: TRUE, description: One }
  - { <<: *secret, name: B, required: off }
  - { name: C, value: c, build_time: true }
`);
  expect(findings).toEqual({ warnings: [], faults: [] });
  expect(manifest).toEqual({
    name: 'Shop',
    type: 'react',
    environment: 'development',
    port: 8080,
    replicas: 2,
    healthCheck: '/healthz',
    resources: { cpu: '0.5', memory: '1Gi' },
    static: { root: '/app/build', configFile: '/app/build/js/config.js', configPlaceholder: '@@CONFIG@@' },
    env: [
      { name: 'A', required: true, secret: true, buildtime: false, description: 'One' },
      { name: 'B', required: false, secret: true, buildtime: false, description: 'One' },
      { name: 'C', value: 'c', required: false, secret: false, buildtime: true },
    ],
  });
});

it.each(['', '# nothing\n', '---\n', 'env:\nstatic:\n', '---\nenv: []\n---\n'])('takes %j for the defaults', (text) => {
  expect(readManifest(text)).toEqual({ manifest: appManifestSchema.parse({}), warnings: [], faults: [] });
});

it('takes the port from a variable called PORT', () => {
  expect(readManifest('env: [{ name: PORT, value: 8000 }]').manifest.port).toBe(8000);
});

it('reports all the faults at once, each with its line, and keeps the sound variables', () => {
  const text = `port: high
env:
  - name: MY VAR
  - name: KEY=hunter2
  - name: A
    secert: true
  - name: B
    required: maybe
  - name: C
    value: { a: hunter2 }
  - value: hunter2
  - KEY=hunter2
  - name: A
static:
  config_file: config.js
`;
  expect(faultsOf(text).sort()).toEqual(
    [
      /^line 1, port: Must be a port/,
      /^line 10, env\[4\]\.value: Must be text/,
      /^line 11, env\[5\]\.name: Is missing/,
      /^line 12, env\[6\]: Must be a mapping/,
      /^line 13, env\[7\]: A is listed twice/,
      /^line 15, static\.config_file: Must be the absolute path/,
      /^line 3, "MY VAR": Is not a valid name/,
      /^line 4, "KEY=…": Is not a valid name/,
      /^line 6, env\[2\]\.secert: Is not a key of a variable/,
      /^line 8, env\[3\]\.required: Must be true or false/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(faultsOf(text).join()).not.toContain('hunter2');
  expect(readManifest(text).manifest.env).toMatchObject([{ name: 'A' }]);
});

it('only warns of a setting that it does not know', () => {
  expect(readManifest('name: a\nruntime: node')).toMatchObject({
    warnings: [{ field: 'runtime', line: 2 }],
    faults: [],
  });
});

const laughs = [...'bcdefghi'].map((key, at) => `${key}: &${key} [${`*${'abcdefgh'[at]},`.repeat(9)}]`).join('\n');

it.each([
  [withValue('!hunter2'), /^line 3: .*starts with !/],
  [withValue('*hunter2'), /starts with \*/],
  [withValue('&hunter2'), /^line 3: .*starts with &/],
  [withValue('@hunter2'), /^line 3: .*quotes/],
  [withValue('"hunter2\\q"'), /^line 3: .*backslash/],
  ['env:\n\t- name: hunter2', /^line 2: .*spaces/],
  ['name: a\nname: hunter2', /^line 2: .*twice/],
  ['name: a\n---\nname: hunter2', /^line 2: A second document/],
  ['env:\n  A: hunter2', /env: Must be a list/],
  ['name:\u00a0hunter2\nport: 80', /^line 1: .*no-break space/],
  ['```yaml\nname: hunter2\n```', /^line 1: .*Markdown fence/],
  ['- hunter2', /Must be a mapping/],
  [`a: &a [x]\n${laughs}`, /expands too far/],
  [`a: ${'['.repeat(50_000)}`, /not valid YAML/],
])('refuses unreadable text without quoting it (%#)', (text, pattern) => {
  expect(faultsOf(text)).toEqual([expect.stringMatching(pattern)]);
  expect(faultsOf(text)[0]).not.toContain('hunter2');
});

it.each(['task-board', 'static-site'])('reads the example %s, whatever its line ends', (name) => {
  const text = readFileSync(new URL(`../../../examples/apps/${name}/strongly.manifest.yaml`, import.meta.url), 'utf8');
  expect(readManifest(text)).toMatchObject({ manifest: { name }, warnings: [], faults: [] });
  for (const end of ['\r\n', '\r'])
    expect(readManifest(`\uFEFF${text.replaceAll('\n', end)}`)).toEqual(readManifest(text));
});
