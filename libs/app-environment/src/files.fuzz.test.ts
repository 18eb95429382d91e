import { readFileSync } from 'node:fs';
import { appManifestSchema } from '@warren/contracts';
import { fuzz, mutationsOf } from '@warren/testing/fuzz';
import { readDotenv } from './dotenv.ts';
import { readManifest } from './manifest.ts';

it('reads any .env, with each fault on a line that it has, and values that can be written back', () => {
  const sample = `# note\nexport A=1 # one\nB="two\\nlines"\r\nC='a\nb'\nD: \`x\`\nE=\n`;
  return fuzz(mutationsOf([sample]), (text) => {
    const { values, faults, warnings } = readDotenv(text);
    for (const { line } of [...faults, ...warnings]) expect(line).toBeLessThanOrEqual(text.split(/\r\n?|\n/).length);
    for (const [name, value] of Object.entries(values).filter(([, each]) => !/['\\\r]/.test(each))) {
      expect(Object.entries(readDotenv(`${name}='${value}'`).values)).toEqual([[name, value]]);
    }
  });
});

it('reads any manifest into a valid one, or names its faults', () => {
  const samples = ['static-site', 'task-board'].map((app) =>
    readFileSync(new URL(`../../../examples/apps/${app}/strongly.manifest.yaml`, import.meta.url), 'utf8'),
  );
  return fuzz(mutationsOf(samples, ['&a ', '*a', '<<: ', '!!binary ', '- ', '? ', '---\n']), (text) => {
    const { manifest, faults } = readManifest(text);
    if (faults.length === 0) appManifestSchema.parse(manifest);
    for (const { message } of faults) expect(message).toMatch(/\S/);
  });
});
