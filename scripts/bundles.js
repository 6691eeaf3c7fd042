import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from './shell.js';

/** `import text from './file.wsdl?raw'`, as Vite has it. */
const rawText = {
  name: 'raw-text',
  setup(build) {
    build.onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.slice(0, -4)),
      suffix: '?raw',
    }));
    build.onLoad({ filter: /\.(wsdl|xml|groovy)$/ }, async ({ path }) => ({
      contents: await readFile(path),
      loader: 'text',
    }));
  },
};

// Node 18 is what the oldest Electron that the tests run on has inside.
const common = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node18',
  logLevel: 'warning',
  plugins: [rawText],
};

/** CommonJS packages inside an ES module bundle still call `require` for Node's own modules. */
export const moduleBundle = {
  ...common,
  format: 'esm',
  banner: {
    js: "import { createRequire as latherRequire } from 'node:module'; const require = latherRequire(import.meta.url);",
  },
  external: ['bufferutil', 'utf-8-validate'],
};

const library = {
  entryPoints: ['electron/hosts/library/index.ts'],
  outdir: 'dist/library',
  minifySyntax: true,
  minifyWhitespace: true,
};

/** Users bundle these again, perhaps as CommonJS, which has no `import.meta`. Only Node's own modules are required. */
export const libraryBundles = [
  {
    ...moduleBundle,
    ...library,
    splitting: true,
    banner: { js: moduleBundle.banner.js.replace('import.meta.url', 'process.execPath') },
  },
  { ...common, ...library, format: 'cjs', outExtension: { '.js': '.cjs' } },
];

/** The log turns the frames of a stack into lines of the source with these. */
const sourceMaps = { sourcemap: 'external', sourcesContent: false };

export const bundles = [
  {
    ...moduleBundle,
    entryPoints: {
      lather: 'electron/hosts/cli/lather.ts',
      worker: 'electron/api/worker/main.ts',
      search: 'electron/queries/search/thread.ts',
    },
    ...sourceMaps,
    outdir: 'dist/node',
    splitting: true,
    minifySyntax: true,
    minifyWhitespace: true,
  },
  {
    ...common,
    format: 'cjs',
    entryPoints: ['electron/main.ts', 'electron/preload.ts'],
    ...sourceMaps,
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    alias: { 'iconv-lite': './iconv.cjs' },
    external: ['electron', './iconv.cjs'],
    // An archive can be read by `require`, but not by `import()`.
    supported: { 'dynamic-import': false },
    minifySyntax: true,
    minifyWhitespace: true,
  },
  // These tables of code pages are seldom needed, and would be half of what the main process parses at every start.
  { ...common, format: 'cjs', entryPoints: ['iconv-lite'], outfile: 'dist/iconv.cjs', minify: true },
];
