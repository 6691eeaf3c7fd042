import { chmod, copyFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { bundles, libraryBundles } from './bundles.js';
import { licencesOf } from './licences.js';
import { installIfNeeded, root } from './shell.js';

installIfNeeded();
const esbuild = await import('esbuild');

for (const folder of ['node', 'library']) await rm(join(root, 'dist', folder), { recursive: true, force: true });
const built = await Promise.all(
  [...bundles, ...libraryBundles].map((bundle) => esbuild.build({ ...bundle, metafile: true })),
);
await writeFile(
  join(root, 'dist', 'licences.md'),
  licencesOf(built.flatMap(({ metafile }) => Object.keys(metafile.inputs))),
);
await copyFile(join(root, 'electron/hosts/desktop/icon.png'), join(root, 'dist', 'icon.png'));
for (const types of ['index.d.ts', 'index.d.cts'])
  await copyFile(join(root, 'electron/hosts/library/api.d.ts'), join(root, 'dist', 'library', types));
const entry = join(root, 'dist', 'node', 'lather.js');
await chmod(entry, 0o755);
// Outside the package, as in an unpacked app, nothing else says that these are ES modules.
await writeFile(join(root, 'dist', 'node', 'package.json'), '{ "type": "module" }\n');

if (!process.argv.includes('--no-renderer'))
  await (await import('vite')).build({ configFile: join(root, 'vite.config.js') });
