import { existsSync } from 'node:fs';
import path from 'node:path';
import { generatedFiles } from './generated-files.js';
import { filesLike, proseOf, read, ROOT } from './test-support/markdown.js';

/** As GitHub makes them. A heading that repeats gets a number. */
function anchorsIn(markdown) {
  const slugs = [...proseOf(markdown).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .replace(/\]\(.*?\)/g, '')
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, at) => {
    const before = slugs.slice(0, at).filter((other) => other === slug).length;
    return before > 0 ? `${slug}-${before}` : slug;
  });
}

function relativeLinksIn(markdown) {
  const prose = proseOf(markdown).replace(/(`+).*?\1/g, '');
  return [...prose.matchAll(/\]\(([^)\s]+)\)/g)].map(([, link]) => link).filter((link) => !/^\w+:/.test(link));
}

function resolves(link, page) {
  const [file, anchor] = link.split('#');
  const target = file ? path.join(path.dirname(page), file) : page;
  return existsSync(path.join(ROOT, target)) && (!anchor || anchorsIn(read(target)).includes(anchor));
}

it('has generated files that match the schemas, or else needs `npm run docs`', () => {
  const stale = Object.entries(generatedFiles()).filter(([file, text]) => read(file) !== text);
  expect(stale.map(([file]) => file)).toEqual([]);
});

it('has no relative link to a file or a heading that is missing', () => {
  const links = filesLike('*.md', 'docs/*.md', '{apps,libs,services}/*/{,docs/}*.md').flatMap((page) =>
    relativeLinksIn(read(page)).map((link) => ({ page, link })),
  );
  expect(links).toContainEqual({ page: 'docs/node-reference.md', link: 'nodes.md#loop' });
  expect(links.filter(({ link, page }) => !resolves(link, page))).toEqual([]);
  expect(['nodes.md#no-such', 'no-such.md'].filter((link) => resolves(link, 'docs/README.md'))).toEqual([]);
});

it('lists every page in its index', () => {
  const listed = ['README.md', ...relativeLinksIn(read('docs/README.md'))].map((link) => path.join('docs', link));
  expect(filesLike('docs/*.md').filter((page) => !listed.includes(page))).toEqual([]);
});
