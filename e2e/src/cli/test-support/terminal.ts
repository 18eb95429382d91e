import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parseJson } from '@warren/contracts';
import { CLI_ENTRY, neutralEnv } from '@warren/testing';

/** A user's shell: an empty folder of its own, and no Warren setting but those given. */
export class Terminal {
  readonly folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'warren-cli-')));
  private readonly launched = [];

  constructor(
    private readonly env = {},
    private readonly command = [process.execPath, CLI_ENTRY],
  ) {}

  path = (file) => path.join(this.folder, file);
  read = (file) => readFileSync(this.path(file), 'utf8');

  write(files) {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(path.dirname(this.path(file)), { recursive: true });
      writeFileSync(this.path(file), content);
    }
  }

  launch(args, { env = {}, stdin = '' } = {}) {
    const [program, ...first] = this.command;
    const child = spawn(program, [...first, ...args], {
      cwd: this.folder,
      env: { ...neutralEnv(), ...this.env, ...env },
    });
    child.stdin.on('error', () => undefined).end(stdin);
    const printed = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) {
      child[stream].setEncoding('utf8').on('data', (text) => (printed[stream] += text));
    }
    const launched = { child, printed, ended: once(child, 'close').then(([code]) => ({ code, ...printed })) };
    this.launched.push(launched);
    return launched;
  }

  warren = (args, options?) => this.launch(args, options).ended;

  /** The result of a command that must succeed. */
  async json(args, options?) {
    const { code, stdout, stderr } = await this.warren([...args, '--json'], options);
    if (code !== 0 || stderr) throw new Error(`\`warren ${args.join(' ')}\` exited with ${code}: ${stderr}`);
    return parseJson(stdout);
  }

  async close() {
    for (const { child } of this.launched) child.kill('SIGTERM');
    await Promise.all(this.launched.map(({ ended }) => ended));
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 10 });
  }
}

export const ECHO = [{ id: 'echo', type: 'set', config: { values: { got: '{{ trigger }}' } } }];

export const workflow = (name, nodes = ECHO, trigger = { type: 'manual' }) => JSON.stringify({ name, trigger, nodes });

export const yamlWorkflow = (name, type = 'set') => `# ${name}
name: ${name}
trigger:
  type: manual
nodes:
  - id: greet
    type: ${type}
    config:
      values: { text: Größe }
`;
