// A CI job publishes every TEST-*.xml that it finds. If a run cannot start, an earlier run's passes must not be among them.
import { readdir, readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { defaultLimits } from '#shared/limits';
import { logAndContinue } from '#shared/log';
import { outlineOfProject } from '../../importers/soapui/read-project';
import { readMessageXml } from '../../soap/xml/read-message';
import { attribute } from '../../soap/xml/element';
import { replaceOlderReports } from './run-workspace';
import { stemOf } from './testrunner-reports';

/** The project that a report of Lather's is about. Undefined for those of Maven, Gradle and SoapUI, whose root is one suite. */
async function projectOfReport(file: string): Promise<string | undefined> {
  const { root } = readMessageXml(await readFile(file, 'utf8'));
  return root?.local === 'testsuites' ? attribute(root, 'name') : undefined;
}

export async function replaceSuiteReports(
  path: string,
  chosen: { suite?: string; folder?: string },
  error: unknown,
): Promise<void> {
  const project = await outlineOfProject(path, defaultLimits).catch(
    logAndContinue('Reading the project for the names of its reports'),
  );
  const folder = resolve(project?.resourceRoot ?? '.', chosen.folder ?? '.');
  const { suite } = chosen;
  // A suite that is not there may have been renamed, so any of the project's reports may be its older one.
  const isChosenThere = suite !== undefined && (project?.suites.includes(suite) ?? true);
  const stems = (isChosenThere ? [suite] : project?.suites)?.map(stemOf);
  const names = await readdir(folder).catch(logAndContinue('Looking for the reports of an earlier run'));
  for (const name of names?.filter((each) => /^TEST-.*\.xml$/.test(each)) ?? []) {
    const file = join(folder, name);
    const isNamed = stems?.includes(name.replace(/( \d+)?\.xml$/, '')) ?? false;
    const owner =
      isNamed || isChosenThere ? undefined : await projectOfReport(file).catch(logAndContinue(`Reading ${file}`));
    if (isNamed || (owner !== undefined && owner === (project?.name ?? owner)))
      await replaceOlderReports({ junit: file }, error);
  }
}
