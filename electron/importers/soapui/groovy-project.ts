// What an import adds for a project with Groovy: its own scripts, and which variable stands for which property.
import { listOf, plural } from '#shared/text';
import type { SoapUiOrigin, SoapUiProperties } from '#shared/workspace/soapui';
import { foreignClassesIn } from '../../groovy/class-names';
import type { ImportedFolder, ImportedItem } from '../imported';
import { attributeAt, nameOf } from './config';
import { neverRun, scriptAt } from './leftovers';
import type { Reading } from './reading';
import type { PropertyHolder, Site } from './site';

const projectScripts = [
  ['afterLoadScript', 'Load script', 'setup'],
  ['beforeRunScript', 'Set-up script', 'setup'],
  ['afterRunScript', 'Tear-down script', 'teardown'],
] as const;

export function propertiesOf(holder: PropertyHolder | undefined): SoapUiProperties {
  const group = (isUndeclared: boolean): Record<string, string> | undefined => {
    const own = holder?.named().filter(({ undeclared = false }) => undeclared === isUndeclared) ?? [];
    return own.length > 0 ? Object.fromEntries(own.map(({ name, variable }) => [name, `{{${variable}}}`])) : undefined;
  };
  return { properties: group(false), undeclared: group(true) };
}

/** Says in the file what it was in SoapUI, if the project turns out to need that. Its properties are all known only then. */
export function describeLater(
  { origins }: Reading,
  file: { soapui?: SoapUiOrigin },
  describe: () => SoapUiOrigin,
): void {
  origins.push(() => {
    file.soapui = describe();
  });
}

function scriptsOfProject(reading: Reading, phase: 'setup' | 'teardown'): ImportedItem[] {
  return projectScripts.flatMap(([element, name, own]) => {
    const script = own === phase ? reading.scripts.at(reading.root, element) : undefined;
    const soapui = element === 'afterLoadScript' ? ({ role: 'load' } as const) : undefined;
    return script === undefined
      ? []
      : { file: { name, kind: 'groovy', step: { phase }, soapui, script, envelope: '' } };
  });
}

function noteNeeds(reading: Reading): void {
  const { texts } = reading.scripts;
  if (texts.length > 0)
    reading.note(
      `It has ${plural(texts.length, 'Groovy script')}. To run, they need Java, Groovy and your consent (--allow-groovy).`,
    );
  const classes = [...new Set(texts.flatMap(foreignClassesIn))].sort();
  const [ofSoapUi = [], ofTeam = []] = [true, false].map((is) =>
    classes.filter((name) => name.startsWith('com.eviware.') === is),
  );
  if (ofTeam.length > 0)
    reading.note(`Its scripts need these classes on the class path (--classpath): ${listOf(ofTeam, 'and', 100)}.`);
  for (const name of ofSoapUi)
    reading.skip(`The class ${name}`, 'Scripts use it, and Lather does not have it. They fail where they do.');
}

/** Puts the suites into one collection with the project's scripts, so that values pass from each suite to the next. */
export function addGroovyProject({ reading, scopes }: Site): void {
  const { root, imported, scripts, path } = reading;
  for (const element of ['beforeSaveScript', 'reportScript', ...projectScripts.map(([each]) => each)]) {
    const isRun = projectScripts.some(([each]) => each === element) && scripts.at(root, element) !== undefined;
    if (!isRun && scriptAt(root, element)) reading.skip(`The project's ${element}`, neverRun);
  }
  if (!scripts.areThere && !scripts.hasLateValues) return;
  for (const describe of reading.origins) describe();
  noteNeeds(reading);
  const suites = imported.collections.filter((each) => each.items && each.file.soapui?.role === 'suite');
  const [before, after] = [scriptsOfProject(reading, 'setup'), scriptsOfProject(reading, 'teardown')];
  if (suites.length === 0 && (reading.choices || before.length === 0)) return;
  const outside = (holder: PropertyHolder | undefined) => (holder?.named().length ? propertiesOf(holder) : undefined);
  const name = nameOf(root);
  const soapui: SoapUiOrigin = {
    role: 'project',
    name,
    path,
    resourceRoot: attributeAt(root, 'resourceRoot') || undefined,
    ...propertiesOf(scopes.project),
    global: outside(scopes.global),
    system: outside(scopes.system),
    env: outside(scopes.env),
  };
  const project: ImportedFolder = { role: 'project', file: { name, soapui }, items: [...before, ...suites, ...after] };
  imported.collections = [...imported.collections.filter((each) => !suites.includes(each)), project];
}
