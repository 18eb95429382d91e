import { readFileSync } from 'node:fs';
import path from 'node:path';

const read = (file) => readFileSync(new URL(`../../../${file}`, import.meta.url), 'utf8');

// Vite fails without it, which only a build of the image would show.
it("gives the image's build the tsconfig that the console's extends", () => {
  const base = path.posix.join('apps/console', JSON.parse(read('apps/console/tsconfig.json')).extends);
  expect(read('.dockerignore').split('\n')).toContain(`!${base}`);
});
