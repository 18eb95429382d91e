// Writes the editors' schema and the reference pages of the manual.
import { writeFileSync } from 'node:fs';
import { generatedFiles } from './generated-files.js';

for (const [file, text] of Object.entries(generatedFiles())) {
  writeFileSync(new URL(`../../${file}`, import.meta.url), text);
  console.log(`Wrote ${file}`);
}
