// The corpus's scripts are strangers' code. They are compiled, and never run.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { GroovyEngine } from '../../electron/groovy/engine';
import { compileError } from '../../electron/groovy/failures';
import { readSoapUiProject } from '../../electron/importers/soapui/read-project';
import { groovyIn } from '../../electron/runner/problems/groovy';
import { dataHome, groovyHomes, hasGroovy } from '../support/groovy';
import { corpus, hasCorpus } from '../support/paths';
import { requestsIn } from '../support/soapui';

// The package of Groovy 3 lacks these modules, which SoapUI has.
const classpath = ['sql', 'jmx'].map((name) => `/usr/share/groovy/lib/groovy-${name}.jar`);

describe.each(Object.entries(groovyHomes))('the Groovy of real projects, on Groovy %s', (_version, home) => {
  test.skipIf(!hasCorpus || !hasGroovy(home))(
    'compiles, or the report names the class that is missing',
    { timeout: 400_000 },
    async () => {
      const engine = new GroovyEngine(async () => ({ allowed: true, home, classpath, dataHome }));
      onTestFinished(() => engine.close());
      const paths = ['soapui', 'teams'].flatMap((folder) =>
        readdirSync(join(corpus, folder), { recursive: true, encoding: 'utf8' })
          .filter((name) => name.endsWith('.xml') && name.split(/[\\/]/).length === 2)
          .map((name) => join(corpus, folder, name)),
      );
      const seen = new Set<string>();
      const unexplained: string[] = [];
      for (const path of paths) {
        const imported = await readSoapUiProject({ path }, defaultLimits).catch((error) => {
          // Some of the corpus's files are not projects, or are encrypted.
          if (error.code !== 'invalid-file') throw error;
        });
        if (!imported) continue;
        const { collections, mocks, variables, cases, notes, skipped } = imported;
        expect(
          requestsIn(collections).filter(({ step }) => /kind of script/.test(step?.skip ?? '')),
          path,
        ).toEqual([]);
        const report = JSON.stringify([cases?.classes, notes, skipped]);
        for (const { script } of groovyIn([collections, mocks, [...variables.values()]])) {
          const error = seen.has(script) ? undefined : await compileError(engine, script);
          seen.add(script);
          const missing = /^The class (.*) is not on the class path/.exec(error?.message ?? '')?.[1].split(', ');
          if (error && !missing?.every((name) => report.includes(name)))
            unexplained.push(`${path}, line ${error.line}: ${error.message}`);
        }
      }
      expect(unexplained).toEqual([]);
      expect(seen.size).toBeGreaterThan(80);
    },
  );
});
