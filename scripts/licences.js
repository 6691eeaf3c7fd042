import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './shell.js';

/** The licences of the packages that these bundled files come from, which must travel with the bundle. */
export function licencesOf(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const read = (name) => readFileSync(join(root, folder, name), 'utf8').trim();
    const { name, version, license } = JSON.parse(read('package.json'));
    const texts = readdirSync(join(root, folder)).filter((each) => /^(licen[cs]e|notice)/i.test(each));
    return [`## ${name} ${version} (${license})`, ...texts.map(read)].join('\n\n');
  });
  return `# Packages in the main process and the command line\n\n${notices.join('\n\n')}\n`;
}
