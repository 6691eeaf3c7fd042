import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { dataHome } from './groovy-homes';
import { root } from './paths';
import { assertion, step, tags } from './soapui';

export { dataHome, groovyHomes, hasGroovy } from './groovy-homes';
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
