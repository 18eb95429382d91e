import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

/** Some packages carry bare copies of others, which then count as part of them. */
function packageOf(file) {
  const folder = PACKAGE_FOLDER.exec(file)?.[0];
  if (!folder || existsSync(path.join(folder, 'package.json'))) return folder;
  return packageOf(path.dirname(folder));
}

function noticeOf(folder) {
  const read = (name) => readFileSync(path.join(folder, name), 'utf8').trim();
  const { name, version, license = 'see below' } = JSON.parse(read('package.json'));
  const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  return [`${name} ${version} (${license})`, ...texts.map(read)].join('\n\n');
}

/** A Rolldown plugin. Bundling a package leaves its licence behind, which most licences forbid. */
export const licenceNotices = (fileName) => ({
  name: 'licence-notices',
  generateBundle(_options, bundle) {
    const modules = Object.values(bundle).flatMap((file) => file.moduleIds ?? []);
    const folders = new Set(modules.map(packageOf).filter(Boolean));
    const notices = [...folders].map(noticeOf).sort();
    this.emitFile({ type: 'asset', fileName, source: `${notices.join(`\n\n${'-'.repeat(80)}\n\n`)}\n` });
  },
});
