// The versions are read from files, because no program may be started before the user has allowed Groovy.
import { readFile, realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Runtime } from '../groovy/find-runtime';

export function groovyVersionOf({ groovyJars }: Runtime): string | undefined {
  return groovyJars.map((jar) => /^groovy(?:-all)?-(\d.*?)(?:-indy)?\.jar$/.exec(basename(jar))?.[1]).find(Boolean);
}

export async function javaVersionOf({ java }: Runtime): Promise<string | undefined> {
  const home = dirname(dirname(await realpath(java)));
  // In Java 8, the program is in the folder "jre" within the home.
  for (const folder of [home, dirname(home)]) {
    // Not every Java has this file, and its version is then not shown.
    const release = await readFile(join(folder, 'release'), 'utf8').catch(() => '');
    const version = /^JAVA_VERSION="([^"]+)"/m.exec(release)?.[1];
    if (version) return version;
  }
  return undefined;
}
