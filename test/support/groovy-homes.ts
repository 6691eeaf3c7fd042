// These are apart from groovy.ts, whose imports Playwright cannot load.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './paths';

/** `scripts/fetch-groovy.sh` fetches the second. */
export const groovyHomes = { '2.4': '/usr/share/groovy', '3': join(root, '.cache/groovy-3') };
export const hasGroovy = (home = groovyHomes['2.4']) =>
  [home, '/usr/bin/javac', '/usr/share/java/hsqldb.jar'].every((each) => existsSync(each));

/** One data folder for all the tests, so that Lather's classes are compiled once for each Groovy. */
export const dataHome = join(root, '.cache/groovy-data');
