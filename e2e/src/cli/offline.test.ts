import { symlinkSync } from 'node:fs';
import { freePort, startHttpServer } from '@warren/testing';
import { Terminal, workflow, yamlWorkflow } from './test-support/terminal.ts';

let terminal;
beforeEach(() => {
  terminal = new Terminal();
});
afterEach(() => terminal.close());

describe('validate', () => {
  it('finds every workflow file under a folder once, however it was saved', async () => {
    terminal.write({
      'flows/bom.YAML': `\ufeff${yamlWorkflow('bom').replaceAll('\n', '\r\n')}`,
      'flows/deep/er/utf16.yml': Buffer.from(`\ufeff${yamlWorkflow('utf16')}`, 'utf16le'),
      'flows/plain.Json': workflow('plain'),
      'flows/README.md': 'no workflow',
      'flows/.github/ci.yml': 'on: push',
      'flows/node_modules/a/package.json': '{}',
    });
    symlinkSync('..', terminal.path('flows/deep/circle'));
    const { items } = await terminal.json(['validate', 'flows', './flows/plain.Json']);
    expect(items.map(({ name }) => name)).toEqual(['bom', 'utf16', 'plain']);
  });

  it('names the place, the field and the fix of each fault, in every file', async () => {
    terminal.write({
      'a.yaml': `${yamlWorkflow('first')}---\n${yamlWorkflow('second', 'sett')}`,
      'b.yaml': Buffer.from([0x6e, 0xff, 0xfe]),
      'c.json': workflow('first'),
    });
    const { code, stderr } = await terminal.warren(['validate', '.']);
    expect(code).toBe(1);
    expect(stderr).toMatch(/^a\.yaml:17:\d+: nodes\[0\]\.type: .*sett.*\bset\b/m);
    expect(stderr).toMatch(/^b\.yaml: .*not valid UTF-8/m);
    expect(stderr).toMatch(/^c\.json: name: "first" is also the name of a workflow in a\.yaml/m);
  });

  it('reports faults as JSON, for standard input too', async () => {
    const { code, stdout } = await terminal.warren(['validate', '-', '--json'], { stdin: yamlWorkflow('a', 'sett') });
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      valid: false,
      items: [{ file: '<stdin>', faults: [{ field: 'nodes[0].type', line: 7 }] }],
    });
  });

  it.each([
    ['missing.yaml', 'Cannot read missing.yaml: no such file or directory.'],
    ['.', 'There is no .yaml, .yml or .json file in ..'],
  ])('does not pass %s, where there is nothing to check', async (path, message) => {
    expect(await terminal.warren(['validate', path])).toEqual({ code: 1, stdout: '', stderr: `warren: ${message}\n` });
  });
});

describe('usage', () => {
  it.each(['', 'start', 'serve', 'deploy', 'export', 'run', 'runs', 'secrets', 'keys'])(
    'has help with examples for `warren %s`',
    async (command) => {
      const help = await terminal.warren([command, '--help'].filter(Boolean));
      expect(help).toEqual({ code: 0, stdout: expect.stringMatching(/--json[^]*Examples:/), stderr: '' });
    },
  );

  it.each([
    [['deplyo'], 'Did you mean deploy?'],
    [['runs'], 'Usage: warren runs'],
    [['serve', 'scheduler\x1b'], "'scheduler\\u001b' is invalid"],
    [['runs', 'show', '../keys'], 'Must be an id'],
    [['runs', 'list', '--limit', '0'], 'above 0'],
    [['run', 'a', '--input', '{'], '--input is not valid JSON'],
    [['keys', 'create', 'a', '--expires', 'soon'], 'a period like 90d'],
  ])('exits with 2 for %j', async (args, message) => {
    expect(await terminal.warren(args)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  });

  it.each([[['A', '--hunter2']], [['A', '-Vhunter2']], [['A', 'two', 'hunter2']], [['A=hunter2']]])(
    'does not repeat the secret in `secrets set` %j',
    async (args) => {
      const reply = await terminal.warren(['secrets', 'set', ...args]);
      expect(reply).toEqual({ code: 2, stdout: '', stderr: expect.not.stringContaining('hunter2') });
    },
  );
});

describe('a server that is not Warren', () => {
  const keys = (url) => terminal.warren(['keys', 'list', '--json'], { env: { WARREN_URL: url, WARREN_API_KEY: 'k' } });

  it('exits with 3 when nothing answers', async () => {
    const { code, stderr } = await keys(`http://127.0.0.1:${await freePort()}`);
    expect(code).toBe(3);
    expect(JSON.parse(stderr).error.detail).toContain('nothing listens there');
  });

  it.each([
    [200, 'unknown form'],
    [302, 'redirects to /elsewhere'],
    [404, 'answered 404 Not Found'],
  ])('fails on a page with status %i, and follows no redirect', async (status, message) => {
    const server = await startHttpServer((_, response) =>
      response.writeHead(status, { location: '/elsewhere' }).end('<p>'),
    );
    const reply = await keys(`${server.url}/warren/`);
    await server.close();
    expect(reply).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(message) });
    expect(server.requests).toMatchObject([{ url: expect.stringMatching(/^\/warren\/api\/v1\/keys\?/) }]);
  });
});
