import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { Terminal, yamlWorkflow } from '../cli/test-support/terminal.ts';

const MANIFEST = `name: Läden
env:
  - { name: VERSION, value: 1.10, buildtime: true }
  - { name: AGENT, value: 007 }
  - { name: COUNTRY, value: no }
  - name: DOLLARS
    value: a$$b$(POD_NAME)$c
  - { name: LEVEL, value: info }
  - { name: TOKEN, value: "", secret: true, required: true }
`;
const DOTENV = 'A=red#7\nB=aGk=\nC=x # note\nLEVEL="größer\nzwei"\n';

let terminal;
beforeEach(() => {
  terminal = new Terminal({ TOKEN: 'hunter2' });
  terminal.write({ 'shop/strongly.manifest.yaml': MANIFEST, 'shop/.env': DOTENV });
});
afterEach(() => terminal.close());

const env = (source, args = [], options?) =>
  terminal.warren(['app', 'env', source, '--secret', 'TOKEN', ...args], options);

it('prints the variables without a server, the same from files saved on Windows and from an archive', async () => {
  const windows = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
  terminal.write({
    'saved/Strongly.Manifest.YML': Buffer.from(windows(MANIFEST), 'utf16le'),
    'saved/.env': Buffer.from(windows(DOTENV), 'utf16le').swap16(),
  });
  execFileSync('tar', ['-czf', 'shop.tgz', './shop'], { cwd: terminal.folder });
  mkdirSync(terminal.path('tmp'));
  const options = { env: { TMPDIR: terminal.path('tmp') } };
  const [clean, ...others] = await Promise.all(
    ['shop', 'saved', 'shop.tgz'].map((source) => env(source, ['--json'], options)),
  );

  const values = JSON.parse(clean.stdout);
  expect(values).toMatchObject({
    ...{ VERSION: '1.10', AGENT: '007', COUNTRY: 'no', DOLLARS: 'a$$b$(POD_NAME)$c', TOKEN: '***' },
    ...{ A: 'red#7', B: 'aGk=', C: 'x', LEVEL: 'größer\nzwei', APP_NAME: 'Läden', ENVIRONMENT: 'production' },
  });
  expect(JSON.parse(values.STRONGLY_SERVICES)).toMatchObject({
    addons: {},
    services: { ai_gateway: { api_key: '***' } },
  });
  expect(JSON.parse(clean.stderr).warning.detail).toMatch(/^shop\/\.env:1: A: .*parsers differ/);
  expect(others).toMatchObject([{ stdout: clean.stdout }, { stdout: clean.stdout }]);
  expect(readdirSync(terminal.path('tmp'))).toEqual([]);
});

it('explains where each value comes from, and warns of a .env that overrides too much', async () => {
  terminal.write({ 'shop/.env': 'TOKEN=hunter2\nAPP_NAME=other' });
  const { stdout, stderr } = await env('shop', ['--explain', '--set', 'LEVEL=a=b', '--secret-file', 'KEY=-'], {
    stdin: 'hunter2\n',
  });
  expect(stdout).toMatch(/^LEVEL +user +manifest +- +a=b$/m);
  expect(stdout).toMatch(/^TOKEN +\.env +user +secret +\*\*\*$/m);
  expect(stdout).toMatch(/^KEY +user +- +secret +\*\*\*$/m);
  expect(stdout).toMatch(/^VERSION +manifest +- +build-time +1\.10$/m);
  expect(stderr).toMatch(/APP_NAME: \.env overrides this platform variable[^]*TOKEN: \.env overrides this secret/);
  expect(stdout + stderr).not.toContain('hunter2');
});

it('refuses the faults of both files and of the command line at once', async () => {
  terminal.write({ 'shop/strongly.manifest.yaml': `${MANIFEST}  - name: MY VAR\n`, 'shop/.env': '\nA-B=1' });
  const { code, stdout, stderr } = await terminal.warren(['app', 'env', 'shop', '--set', '1X=hunter2']);
  expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
  expect(stderr.trimEnd().split('\n')).toEqual([
    'warren: The app has 4 faults:',
    expect.stringMatching(/^ {2}shop\/strongly\.manifest\.yaml:10: "MY VAR": Is not a valid name/),
    expect.stringMatching(/^ {2}shop\/\.env:2: "A-B": Is not a valid name/),
    expect.stringMatching(/^ {2}"1X": Is not a valid name/),
    '  TOKEN: Is required, and has no value.',
  ]);
});

it('names the file that is in another encoding', async () => {
  terminal.write({ 'shop/.env': Buffer.from('A=größe', 'latin1') });
  expect(await env('shop')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/shop\/\.env: .*Save it as UTF-8/),
  });
});

it('reads workflow files with old line ends, and names what pasting brought into one', async () => {
  terminal.write({
    'cr.yaml': `${yamlWorkflow('a')}---\n${yamlWorkflow('b')}`.replaceAll('\n', '\r'),
    'pasted.yaml': yamlWorkflow('c').replace('name: ', 'name:\u00a0'),
  });
  const { items } = JSON.parse((await terminal.warren(['validate', 'cr.yaml', 'pasted.yaml', '--json'])).stdout);
  expect(items).toMatchObject([
    { name: 'a', faults: [] },
    { name: 'b', faults: [] },
    { faults: [{ line: 2, fix: expect.stringContaining('no-break space') }] },
  ]);
});

it('does not repeat a secret that was given the wrong way', async () => {
  const slips = [['--set', 'A', 'hunter2'], ['--secret', 'A=hunter2'], ['--secrte=A=hunter2']];
  for (const reply of await Promise.all(slips.map((args) => env('shop', args)))) {
    expect(reply).toEqual({ code: 2, stdout: '', stderr: expect.not.stringContaining('hunter2') });
  }
});

it("fills a static app's config, or says that there is nothing to fill", async () => {
  terminal.write({ template: '\ufeffwindow.__APP_CONFIG__ = __APP_CONFIG__;' });
  const fill = (from, to) =>
    terminal.warren(['app', 'fill-config', '--placeholder=__APP_CONFIG__', '--', from, to], {
      env: { WARREN_STATIC_CONFIG: '{"A":"</script>$&"}' },
    });
  expect(await fill('template', 'filled')).toMatchObject({ code: 0 });
  expect(terminal.read('filled')).toBe('window.__APP_CONFIG__ = {"A":"\\u003c/script\\u003e$\\u0026"};');
  expect(await fill('filled', 'again')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no __APP_CONFIG__ to fill'),
  });
});
