import { readdirSync } from 'node:fs';
import { eventually } from '@warren/testing';
import { connectedTerminal } from './test-support/connected.ts';
import { ECHO, workflow, yamlWorkflow } from './test-support/terminal.ts';

let stack, terminal;
connectedTerminal((made) => ({ stack, terminal } = made));

const deployedNames = async () => (await stack.api('GET', '/workflows')).body.items.map(({ name }) => name);
const webhook = (name) =>
  workflow(name, ECHO, { type: 'webhook', config: { provider: 'github', generateSecret: true } });
const restApi = (name) => workflow(name, ECHO, { type: 'rest-api', config: { endpointPath: '/api/taken' } });

describe('deploy', () => {
  it('deploys a folder, and shows the address and the generated secret', async () => {
    terminal.write({ 'a.yml': Buffer.from(`\ufeff${yamlWorkflow('utf16')}`, 'utf16le'), 'in/b.json': webhook('hook') });
    const { code, stdout } = await terminal.warren(['deploy', '.']);
    expect(code).toBe(0);
    expect(stdout).toMatch(
      /Deployed utf16, version 1[^]*Deployed hook[^]*url +http.*\/api\/webhook\/.*\n +secret +\S{32}/,
    );
    expect((await terminal.warren(['export', 'utf16'])).stdout).toBe(yamlWorkflow('utf16'));
  });

  it.each([
    ['a fault', yamlWorkflow('faulty', 'sett')],
    ["the other's name", yamlWorkflow('sound')],
  ])('deploys nothing if one file has %s', async (_, second) => {
    terminal.write({ 'a.yaml': yamlWorkflow('sound'), 'b.yaml': second });
    const reply = await terminal.warren(['deploy', '.']);
    expect(reply).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(/^b\.yaml:[^]*Nothing was deployed/) });
    expect(await deployedNames()).not.toContain('sound');
  });

  it('goes on past a file that only the server can refuse, and says what happened to each', async () => {
    await stack.deploy(restApi('owner'));
    terminal.write({ 'a.json': restApi('rival'), 'b.json': webhook('after') });
    const { code, stdout, stderr } = await terminal.warren(['deploy', '.', '--json']);
    expect(code).toBe(1);
    expect(JSON.parse(stdout).items).toMatchObject([{ file: 'b.json', name: 'after', secret: expect.any(String) }]);
    expect(JSON.parse(stderr).error).toMatchObject({
      detail: 'Deployed 1 of 2 workflows.',
      errors: [{ file: 'a.json' }],
    });
  });
});

describe('export', () => {
  const names = ['../escape', 'Report', 'report', 'a/b', 'a b'];
  beforeAll(() => Promise.all(names.map((name) => stack.deploy(workflow(name)))));

  it('writes each workflow to a file of its own inside the folder, which deploys again', async () => {
    const all = await deployedNames();
    await terminal.json(['export', '--out', 'out/deep']);
    expect(readdirSync(terminal.path('out'))).toEqual(['deep']);
    expect(readdirSync(terminal.path('out/deep'))).toHaveLength(all.length);
    const { items } = await terminal.json(['deploy', 'out']);
    expect(items.map(({ name }) => name).sort()).toEqual(all.sort());
  });

  it('prints them all as one stream, which deploys again', async () => {
    const { stdout } = await terminal.warren(['export']);
    const { items } = await terminal.json(['deploy', '-'], { stdin: stdout });
    expect(items.map(({ name }) => name)).toEqual(await deployedNames());
  });

  it('prints an earlier version', async () => {
    const { id } = await stack.deploy(yamlWorkflow('versioned'));
    await stack.deploy(workflow('versioned'));
    expect((await terminal.warren(['export', id, '--version', '1'])).stdout).toBe(yamlWorkflow('versioned'));
  });
});

describe('workflows', () => {
  it('disables, enables and deletes by name', async () => {
    const name = 'R&D #1 + 100%?';
    const { id } = await stack.deploy(workflow(name));
    expect(await terminal.json(['workflows', 'disable', name])).toMatchObject({ id, enabled: false });
    expect((await terminal.warren(['workflows', 'list'])).stdout).toMatch(new RegExp(`${id} +1 +manual +disabled`));
    expect(await terminal.json(['workflows', 'enable', name])).toMatchObject({ id, enabled: true });
    await terminal.json(['workflows', 'delete', name]);
    const again = await terminal.warren(['workflows', 'delete', name]);
    expect(again).toMatchObject({ code: 1, stderr: expect.stringContaining('There is no workflow') });
  });

  it('shows why a delivery was refused', async () => {
    const { url } = await stack.deploy(webhook('unsigned'));
    expect((await fetch(url, { method: 'POST', body: '{}' })).status).toBe(401);
    await eventually(async () => {
      const { stdout } = await terminal.warren(['workflows', 'deliveries', 'unsigned', '--outcome', 'refused']);
      expect(stdout).toMatch(/refused +127\.0\.0\.1 .*signature/i);
    });
  });
});
