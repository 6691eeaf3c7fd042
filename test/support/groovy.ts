import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './paths';
import { assertion, step, tags } from './soapui';

/** `scripts/fetch-groovy.sh` fetches the second. */
export const groovyHomes = { '2.4': '/usr/share/groovy', '3': join(root, '.cache/groovy-3') };
export const hasGroovy = (home = groovyHomes['2.4']) =>
  [home, '/usr/bin/javac', '/usr/share/java/hsqldb.jar'].every((each) => existsSync(each));

/** One data folder for all the tests, so that Lather's classes are compiled once for each Groovy. */
export const dataHome = join(root, '.cache/groovy-data');
export const withCache = { env: { LATHER_HOME: dataHome } };

export const groovy = (name: string, script: string, attributes = '') =>
  step('groovy', name, tags({ script }), attributes);
export const asserting = (scriptText: string) => assertion('GroovyScriptAssertion', { scriptText });

/** A folder with the team's jar, and a folder of its Groovy sources. */
export function teamClasspath(scratch: string) {
  const stack = join(root, 'test/stacks/groovy');
  const [classes, jars] = [join(scratch, 'classes'), join(scratch, 'jars')];
  mkdirSync(jars);
  const sources = ['soapui', 'team'].flatMap((folder) =>
    readdirSync(join(stack, folder)).flatMap((name) => (name.endsWith('.java') ? join(stack, folder, name) : [])),
  );
  execFileSync('javac', ['-J-XX:TieredStopAtLevel=1', '-d', classes, ...sources]);
  execFileSync('jar', ['cf', join(jars, 'team.jar'), '-C', classes, 'team']);
  return [jars, join(stack, 'scripts')];
}
