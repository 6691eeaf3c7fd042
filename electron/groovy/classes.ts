import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, rmSync, statSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { LatherError } from '#shared/errors';
import { logWarning } from '#shared/log';
import { shorten } from '#shared/text';
import type { Runtime } from './find-runtime';
import { sources } from './sources';

/** Scripts are short, so a quick start matters more than peak speed. */
export const javaOptions = [
  '-XX:+IgnoreUnrecognizedVMOptions',
  '-XX:TieredStopAtLevel=1',
  '-XX:+UseSerialGC',
  '-XX:-UsePerfData',
];

const compileMilliseconds = 600_000;

/** Lather's classes: those that go before the team's on the class path, and those that go after. */
export interface Classes {
  first: string;
  last: string;
}

const classesIn = (folder: string): Classes => ({ first: join(folder, 'first'), last: join(folder, 'last') });

/** Runs the compiler. It ends when its input closes, so it does not outlive a window that is closed or a Lather that is killed. */
const launcher = (files: readonly string[]): string => `
@groovy.transform.CompileStatic
class Launcher implements Runnable {
  void run() {
    System.in.read()
    Runtime.getRuntime().halt(1)
  }

  static void main(String[] none) {
    Thread watcher = new Thread(new Launcher())
    watcher.setDaemon(true)
    watcher.start()
    Thread.currentThread().setContextClassLoader(ClassLoader.getSystemClassLoader())
    org.codehaus.groovy.tools.FileSystemCompiler.main('-d first ${files.join(' ')}'.split(' '))
  }
}`;

async function compile(
  { java, home, groovyJars }: Runtime,
  folder: string,
  files: string[],
  signal: AbortSignal,
): Promise<void> {
  await writeFile(join(folder, 'Launcher.groovy'), launcher(files));
  const compiler = ['-cp', groovyJars.join(delimiter), 'groovy.ui.GroovyMain', 'Launcher.groovy'];
  const options = {
    cwd: folder,
    signal,
    timeout: compileMilliseconds,
    killSignal: 'SIGKILL',
    windowsHide: true,
  } as const;
  return new Promise((resolve, reject) => {
    execFile(java, [...javaOptions, ...compiler], options, (error, _output, complaint) => {
      const message = `The Groovy in ${home} does not work with ${java}. ${shorten(complaint.trim() || (error?.message ?? ''), 600)}`;
      const hint = 'Choose a Java that this Groovy supports with JAVA_HOME, or another Groovy with --groovy-home.';
      if (error) reject(new LatherError('no-groovy', message, hint));
      else resolve();
    });
  });
}

/**
 * SoapUI has `TestProperty getProperty(String)`. Groovy's compiler keeps that name for a method that gives an Object,
 * but a class file may have both. So ours is compiled under a name of the same length, which is then overwritten.
 */
async function nameGetProperty(folder: string): Promise<void> {
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) await nameGetProperty(path);
    else await writeFile(path, (await readFile(path, 'latin1')).replaceAll('get_roperty', 'getProperty'), 'latin1');
  }
}

/** A CI job may have no data folder that it can write to. The classes then last only as long as the process. */
async function scratchFolder(cache: string): Promise<{ folder: string; isKept: boolean }> {
  try {
    await mkdir(cache, { recursive: true, mode: 0o700 });
    return { folder: await mkdtemp(join(cache, 'compiling-')), isKept: true };
  } catch (error) {
    logWarning('Keeping the compiled Groovy classes', error);
    return { folder: await mkdtemp(join(tmpdir(), 'lather-groovy-')), isKept: false };
  }
}

/** Compiles Lather's own classes, once for each Groovy, Java and version of Lather. */
export async function ownClasses(runtime: Runtime, home: string, signal: AbortSignal): Promise<Classes> {
  const tools = [runtime.java, ...runtime.groovyJars].map((path) => [
    path,
    statSync(path, { throwIfNoEntry: false })?.size,
  ]);
  const key = createHash('sha256')
    .update(JSON.stringify([sources, tools]))
    .digest('hex');
  const kept = join(home, 'groovy', key.slice(0, 16));
  if (existsSync(classesIn(kept).last)) return classesIn(kept);

  const { folder, isKept } = await scratchFolder(join(home, 'groovy'));
  try {
    const files = Object.keys(sources).map((name) => `${name}.groovy`);
    for (const [name, text] of Object.entries(sources)) await writeFile(join(folder, `${name}.groovy`), text);
    const { first, last } = classesIn(folder);
    await mkdir(first);
    await compile(runtime, folder, files, signal);
    await nameGetProperty(first);
    await mkdir(last);
    await rename(join(first, 'org'), join(last, 'org'));
    if (isKept) await rename(folder, kept);
    else process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
    return classesIn(isKept ? kept : folder);
  } catch (error) {
    await rm(folder, { recursive: true, force: true });
    // Another run may have finished the same work first.
    if (existsSync(classesIn(kept).last)) return classesIn(kept);
    throw error;
  }
}
