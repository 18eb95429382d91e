// Builds the `warren` command from its source and the other projects' dist/. Read from a few files and not from three
// thousand, it starts in less than half the time, and in two thirds of the memory.
import { readdir, readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { build } from 'rolldown';
import { licenceNotices } from './licence-notices.js';

// The CLI's `dependencies` hold files that are found at run time, so they stay packages. All else is bundled.
const { dependencies } = JSON.parse(await readFile('package.json', 'utf8'));

const { output } = await build({
  input: {
    main: 'src/main.ts',
    // The code node's thread looks for it by this name, in the folder of its own chunk.
    worker: '../../services/executor/dist/nodes/integrations/code/worker.js',
  },
  platform: 'node',
  tsconfig: false,
  // NestJS would take gRPC along, which is only installed for the tests.
  external: [...Object.keys(dependencies), /^@grpc\//],
  plugins: [licenceNotices('THIRD-PARTY-NOTICES.txt')],
  onLog(level, log, report) {
    // NestJS and TypeORM name every driver that they could use.
    if (log.code === 'UNRESOLVED_IMPORT' && log.id?.includes('node_modules')) return;
    report(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log);
  },
  // NestJS and TypeORM go by the names of classes, and decorators need reflect-metadata to have run.
  output: { dir: 'dist', keepNames: true, strictExecutionOrder: true, comments: { jsdoc: false } },
});

const written = new Set(output.map(({ fileName }) => fileName));
const stale = (await readdir('dist')).filter((name) => !written.has(name));
await Promise.all(stale.map((name) => rm(path.join('dist', name), { recursive: true })));
