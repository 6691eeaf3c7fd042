import { chmod, copyFile, rm, writeFile } from 'node:fs/promises';
import { isAbsolute, join, relative } from 'node:path';
import { bundles, libraryBundles } from './bundles.js';
import { billOfMaterials, noticesOf, packagesOf } from './licences.js';
import { installIfNeeded, root } from './shell.js';

installIfNeeded();
const esbuild = await import('esbuild');

for (const folder of ['node', 'library']) await rm(join(root, 'dist', folder), { recursive: true, force: true });
const built = await Promise.all(
  [...bundles, ...libraryBundles].map((bundle) => esbuild.build({ ...bundle, metafile: true })),
);
const inNode = packagesOf(built.flatMap(({ metafile }) => Object.keys(metafile.inputs)));
await writeFile(
  join(root, 'dist', 'licences.md'),
  noticesOf('Packages in the main process and the command line', inNode),
);
// The installers' icon is four times as wide, and would make the window slower to open.
await copyFile(join(root, 'electron/hosts/desktop/window-icon.png'), join(root, 'dist', 'icon.png'));
for (const types of ['index.d.ts', 'index.d.cts'])
  await copyFile(join(root, 'electron/hosts/library/api.d.ts'), join(root, 'dist', 'library', types));
const entry = join(root, 'dist', 'node', 'lather.js');
await chmod(entry, 0o755);
// Outside the package, as in an unpacked app, nothing else says that these are ES modules.
await writeFile(join(root, 'dist', 'node', 'package.json'), '{ "type": "module" }\n');

if (!process.argv.includes('--no-renderer')) {
  const { output } = await (await import('vite')).build({ configFile: join(root, 'vite.config.js') });
  const modules = output.flatMap(({ moduleIds = [] }) => moduleIds).filter((id) => isAbsolute(id));
  const inPage = packagesOf(modules.map((id) => relative(root, id).replaceAll('\\', '/')));
  await writeFile(join(root, 'dist', 'renderer', 'licences.md'), noticesOf('Packages in the window', inPage));
  await writeFile(
    join(root, 'dist', 'sbom.cdx.json'),
    `${JSON.stringify(billOfMaterials([...inNode, ...inPage]), undefined, 2)}\n`,
  );
}
