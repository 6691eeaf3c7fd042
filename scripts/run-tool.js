// Builds Lather, then bundles and runs one of the TypeScript tools under test/.
import { basename } from 'node:path';
import { moduleBundle } from './bundles.js';
import { exitOnFailure, node } from './shell.js';

const [tool, ...args] = process.argv.slice(2);
if (!args.includes('--no-build')) exitOnFailure(node(['scripts/build.js']));
const outfile = `.cache/tools/${basename(tool, '.ts')}.js`;
const { build } = await import('esbuild');
await build({
  ...moduleBundle,
  entryPoints: [tool],
  outfile,
  external: ['@playwright/test', 'soap', 'esbuild', 'vite', 'libxml2-wasm'],
});
process.exit(node([outfile, ...args.filter((arg) => arg !== '--no-build')]));
