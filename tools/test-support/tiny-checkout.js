import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const repository = fileURLToPath(new URL('../..', import.meta.url));
const { scripts } = JSON.parse(readFileSync(path.join(repository, 'package.json'), 'utf8'));

// Stands in for Nx. The files `hold` and `break` make it wait and fail.
const BUILD_TOOL = `#!/usr/bin/env node
const fs = require('node:fs');
fs.appendFileSync('steps', 'build\\n');
fs.writeFileSync('build.pid', String(process.pid));
(function build() {
  if (fs.existsSync('hold')) return setTimeout(build, 20);
  if (fs.existsSync('break')) throw new Error('the compiler says no');
  fs.cpSync('apps/cli/src', 'apps/cli/dist', { recursive: true });
})();`;

const CLI = `
const [command, ...args] = process.argv.slice(2);
console.log(JSON.stringify({ pid: process.pid, cwd: process.cwd(), checkout: process.env.WARREN_CHECKOUT, args }));
if (command === 'exit') process.exitCode = Number(args[0]);
if (command === 'start') {
  const serving = setInterval(() => {}, 1000);
  process.on('SIGINT', () => {
    console.log('draining');
    setTimeout(() => clearInterval(serving), 500);
  });
}`;

const FILES = {
  'package.json': JSON.stringify({
    type: 'module',
    workspaces: ['libs/*', 'apps/*'],
    scripts: { start: scripts.start, warren: scripts.warren, prepare: 'echo install >> steps' },
  }),
  'libs/nx/package.json': JSON.stringify({ name: 'nx', version: '1.0.0', bin: { nx: 'nx.cjs' } }),
  'libs/nx/nx.cjs': BUILD_TOOL,
  'apps/cli/package.json': JSON.stringify({ name: 'cli', version: '1.0.0', type: 'module' }),
  'apps/cli/src/main.js': CLI,
};

// Without what the npm that runs these tests has put there.
const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD$)/.test(name));
const ENV = { ...Object.fromEntries(inherited), npm_config_offline: 'true', npm_config_update_notifier: 'false' };

/** A fresh clone in small: the real launcher under the real npm, with nothing to download. */
export class TinyCheckout {
  root = realpathSync(mkdtempSync(path.join(tmpdir(), 'warren launcher ')));
  #launched = [];

  constructor() {
    for (const [file, text] of Object.entries(FILES)) this.write(file, text);
    cpSync(path.join(repository, 'tools'), this.path('tools'), { recursive: true });
    this.updateLockfile();
  }

  path = (file) => path.join(this.root, file);
  read = (file) => (existsSync(this.path(file)) ? readFileSync(this.path(file), 'utf8') : '');
  remove = (file) => rmSync(this.path(file), { recursive: true, force: true });

  write(file, text = '') {
    mkdirSync(path.dirname(this.path(file)), { recursive: true });
    writeFileSync(this.path(file), text);
  }

  updateLockfile() {
    execFileSync('npm', ['install', '--package-lock-only', '--ignore-scripts', '--no-audit'], {
      cwd: this.root,
      env: ENV,
    });
    this.remove('steps');
  }

  /** The installs and builds since the last call. */
  takeSteps() {
    const steps = this.read('steps').split('\n').filter(Boolean);
    this.remove('steps');
    return steps;
  }

  /** Runs npm in a process group of its own, as a shell does. */
  npm(args, { cwd = this.root, env } = {}) {
    const child = spawn('npm', ['--silent', ...args], { cwd, env: { ...ENV, ...env }, detached: true });
    const launched = { pid: child.pid, stdout: '', stderr: '', kill: (signal) => child.kill(signal) };
    for (const stream of ['stdout', 'stderr']) child[stream].on('data', (chunk) => (launched[stream] += chunk));
    launched.ended = once(child, 'close').then(([code]) => ({ ...launched, code }));
    this.#launched.push(launched);
    return launched;
  }

  warren = (args, options) => this.npm(['run', 'warren', '--', ...args], options).ended;

  async dispose() {
    for (const launched of this.#launched) launched.kill('SIGKILL');
    await Promise.all(this.#launched.map(({ ended }) => ended));
    rmSync(this.root, { recursive: true, force: true });
  }
}

export function isAlive(pid) {
  try {
    return !execFileSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).startsWith('Z');
  } catch {
    return false;
  }
}
