import type { GeneratedFile } from '#shared/contract/proxy';
import { LatherError } from '#shared/errors';
import { shorten } from '#shared/text';

const json = (path: string, content: object): GeneratedFile => ({
  path,
  text: `${JSON.stringify(content, null, 2)}\n`,
});

/** What makes the folder a package of its own, which `tsc` builds into dist/. */
export function packageFiles(name: string): GeneratedFile[] {
  if (name.length > 214 || !/^(@[a-z\d][a-z\d._-]*\/)?[a-z\d][a-z\d._-]*$/.test(name) || name === 'lather') {
    throw new LatherError(
      'usage',
      `"${shorten(name)}" cannot be the name of the package.`,
      'Use lower-case letters, digits and dashes, as in orders-client or @shop/orders. The name lather is taken.',
    );
  }
  return [
    json('package.json', {
      name,
      version: '1.0.0',
      private: true,
      type: 'module',
      main: './dist/index.js',
      types: './dist/index.d.ts',
      scripts: { build: 'tsc' },
      // The dependency is optional. Otherwise npm would fetch whatever package has that name in its registry.
      peerDependencies: { lather: '*' },
      peerDependenciesMeta: { lather: { optional: true } },
    }),
    json('tsconfig.json', {
      compilerOptions: { target: 'es2022', module: 'nodenext', strict: true, declaration: true, outDir: 'dist' },
      include: ['*.ts'],
    }),
  ];
}
