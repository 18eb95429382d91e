import { globSync, readFileSync } from 'node:fs';
import path from 'node:path';

export const ROOT = path.join(import.meta.dirname, '../../..');
const FENCED = /^( *)```(\w*)\n([^]*?)^\1```$/gm;

export const read = (file) => readFileSync(path.join(ROOT, file), 'utf8');

export const filesLike = (...patterns) => globSync(patterns, { cwd: ROOT }).sort();

export const blocksIn = (markdown, language) =>
  [...markdown.matchAll(FENCED)].filter((block) => block[2] === language).map((block) => block[3]);

export const proseOf = (markdown) => markdown.replace(FENCED, '');
