import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { LatherError } from '#shared/errors';
import type { GroovySettings } from '#shared/groovy';

/** What a JVM is started with. */
export interface Runtime {
  java: string;
  /** The folder in which Groovy was found. */
  home: string;
  groovyJars: string[];
  /** The team's jars and script folders, and then the libraries of an installation of SoapUI. */
  classpath: string[];
}

const isWindows = process.platform === 'win32';
const javaName = isWindows ? 'java.exe' : 'java';

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    // Most of these folders are guesses.
    return [];
  }
}

const jarsIn = (folder: string): string[] =>
  namesIn(folder).flatMap((name) => (/\.jar$/i.test(name) ? join(folder, name) : []));

const isGroovyItself = (jar: string): boolean => /^groovy(-all)?(-\d.*)?\.jar$/.test(basename(jar));

/** Lather's classes stand in for these. With the real ones present, a class that Lather lacks would half work. */
const isReplaced = (jar: string): boolean => /^(soapui|ready-?api|log4j)/i.test(basename(jar));

function onPath(name: string): string | undefined {
  // A relative entry would find a program in the current folder, which may be a stranger's workspace.
  const folders = (process.env.PATH ?? '')
    .split(delimiter)
    .filter((each) => each && resolve(each) === each.replace(/(?<=.)[\\/]$/, ''));
  const found = folders.map((folder) => join(folder, name)).find((each) => existsSync(each));
  return found && realpathSync(found);
}

/** The newest first. */
function installations(): string[] {
  const { ProgramFiles, SOAPUI_HOME, READYAPI_HOME } = process.env;
  const bases = isWindows
    ? [ProgramFiles ?? 'C:\\Program Files', homedir()]
    : ['/Applications', '/opt', '/usr/local', homedir()];
  const found = bases
    .flatMap((base) => [base, join(base, 'SmartBear')])
    .flatMap((base) => namesIn(base).flatMap((name) => (/^(soapui|ready-?api)/i.test(name) ? join(base, name) : [])))
    .sort((a, b) => basename(b).localeCompare(basename(a), 'en', { numeric: true }));
  return [SOAPUI_HOME, READYAPI_HOME, ...found].flatMap((each) => each || []);
}

/** The folder with Groovy's jars, in a home of Groovy or of SoapUI, or in an application on macOS. */
function libraryIn(home: string): string | undefined {
  const places = ['lib', '.', 'libexec/lib', 'Contents/java/app/lib', 'Contents/Resources/app/lib'];
  return places.map((each) => join(home, each)).find((each) => jarsIn(each).some(isGroovyItself));
}

function findLibrary(named: string | undefined): string {
  if (named) {
    const library = libraryIn(resolve(named));
    if (library) return library;
    const hint = 'Name the folder of Groovy, SoapUI or ReadyAPI: the one that has "lib" in it.';
    throw new LatherError('no-groovy', `There is no Groovy in ${named}.`, hint);
  }
  const command = onPath(isWindows ? 'groovy.bat' : 'groovy');
  const homes = [...installations(), process.env.GROOVY_HOME, command && dirname(dirname(command))];
  const library = homes.map((home) => home && libraryIn(home)).find(Boolean);
  if (library) return library;
  const hint =
    'Install SoapUI, or Groovy 2.4 or later. If one is there, name its folder in the Groovy settings, or with --groovy-home or GROOVY_HOME.';
  throw new LatherError('no-groovy', 'Groovy is needed for this script, and was not found.', hint);
}

function findJava(installation: string): string {
  const bundled = ['jre', '.install4j/jre.bundle/Contents/Home', '../../PlugIns/jre.bundle/Contents/Home'];
  const homes = [...bundled.map((each) => join(installation, each)), process.env.JAVA_HOME];
  const java = homes.map((home) => home && join(home, 'bin', javaName)).find((each) => each && existsSync(each));
  const found = java ?? onPath(javaName);
  if (found) return found;
  const hint = 'Install Java 8 or later. If it is there, put it on the path or set JAVA_HOME.';
  throw new LatherError('no-groovy', 'Java is needed for this Groovy script, and was not found.', hint);
}

/** A folder gives its own classes and Groovy sources, and the jars in it. */
function entriesOf(written: string): string[] {
  const path = resolve(written.replace(/[\\/]\*$/, ''));
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats) return stats.isDirectory() ? [path, ...jarsIn(path)] : [path];
  throw new LatherError(
    'no-groovy',
    `The class path names ${written}, which is not there.`,
    'Correct it, or leave it out.',
  );
}

/** Looks only at the names of files, and starts nothing. */
export function findRuntime({ home: named, classpath = [] }: GroovySettings): Runtime {
  const library = findLibrary(named);
  const home = basename(library) === 'lib' ? dirname(library) : library;
  const jars = jarsIn(library);
  const own = classpath.flatMap(entriesOf);
  const java = findJava(home);
  if (!jars.some((jar) => /^(soapui|ready-?api)/i.test(basename(jar))))
    return { java, home, groovyJars: jars, classpath: own };
  const isGroovy = (jar: string): boolean => /^(groovy|asm|antlr)/.test(basename(jar));
  const extensions = ['ext', 'scripts'].map((each) => join(home, 'bin', each)).filter((each) => existsSync(each));
  const libraries = jars.filter((jar) => !isGroovy(jar) && !isReplaced(jar));
  return {
    java,
    home,
    groovyJars: jars.filter(isGroovy),
    classpath: [...own, ...extensions.flatMap(entriesOf), ...libraries],
  };
}
