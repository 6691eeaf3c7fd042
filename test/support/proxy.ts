import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { GeneratedFile } from '#shared/contract/proxy';
import { run } from './cli';
import { root } from './paths';

/** A user's project, with this package installed and no other: not even Node's types. */
export function createProject(folder: string, type: 'module' | 'commonjs' = 'module') {
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(root, join(folder, 'node_modules/lather'), 'junction');
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
  return folder;
}

export function addFiles(folder: string, files: readonly GeneratedFile[]) {
  for (const { path, text } of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

export const tsc = (project: string) =>
  run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), '-p', project, '--pretty', 'false']);

/** Compiles all the project's sources, more strictly than `strict` alone. Gives the compiler's complaints. */
export async function compile(project: string, options: object = { noEmit: true }) {
  const compilerOptions = {
    target: 'es2022',
    lib: ['es2022'],
    types: [],
    module: 'nodenext',
    strict: true,
    noUnusedLocals: true,
    noImplicitOverride: true,
    exactOptionalPropertyTypes: true,
    isolatedModules: true,
    ...options,
  };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const { code, stdout, stderr } = await tsc(project);
  return code === 0 ? '' : stdout + stderr || `tsc exited with ${code}`;
}

/** `same` compiles only for equal types, and what is given to `never` is compiled but not run. */
export function writeProgram(project: string, body: string) {
  const text = `import * as proxy from './proxy/index.js';
declare const console: { log(text: string): void };
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
export const same = <A, B>(_proof: Same<A, B>) => {};
export const never = (_wrong: () => void) => {};
(async () => {${body}\n})().then((result) => console.log(JSON.stringify(result)));`;
  addFiles(project, [{ path: 'main.ts', text }]);
}

/** Compiles the body of a function against the client in proxy/, runs what tsc wrote, and gives what it returned. */
export async function runProgram(project: string, body: string, nodeFlags: string[] = []) {
  writeProgram(project, body);
  const complaints = await compile(project, { outDir: 'dist' });
  if (complaints) throw new Error(complaints);
  const { code, stdout, stderr } = await run(process.execPath, [...nodeFlags, join(project, 'dist/main.js')]);
  if (code !== 0) throw new Error(stderr.slice(-3000));
  return JSON.parse(stdout);
}
