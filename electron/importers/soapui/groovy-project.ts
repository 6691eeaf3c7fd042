// What an import adds for a project with Groovy: its own scripts, and which variable stands for which property.
import { mostClassesNamed } from '#shared/import-report';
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

const classesOf = ({ scripts }: Reading): string[] => [...new Set(scripts.texts.flatMap(foreignClassesIn))].sort();
const isOfSoapUi = (name: string): boolean => name.startsWith('com.eviware.');

/** The report opens with what the cases need. This adds what it leaves out, such as the needs of a mock. */
export function noteOtherNeeds(reading: Reading): void {
  const { texts } = reading.scripts;
  const { needGroovy = 0, classes = [] } = reading.imported.cases ?? {};
  if (texts.length > 0 && needGroovy === 0)
    reading.note(`It has ${plural(texts.length, 'Groovy script')}. To run, they need Java, Groovy and your consent.`);
  const named = classes.slice(0, mostClassesNamed);
  const others = classesOf(reading).filter((name) => !isOfSoapUi(name) && !named.includes(name));
  if (others.length > 0)
    reading.note(
      `Its scripts ${named.length > 0 ? 'also ' : ''}need these classes on the class path: ${listOf(others, 'and', 100)}.`,
    );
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
  for (const name of classesOf(reading).filter(isOfSoapUi))
    reading.skip(`The class ${name}`, 'Scripts use it, and Lather does not have it. They fail where they do.');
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
    credentials: scripts.credentials.size > 0 ? [...scripts.credentials] : undefined,
  };
  const project: ImportedFolder = { role: 'project', file: { name, soapui }, items: [...before, ...suites, ...after] };
  imported.collections = [...imported.collections.filter((each) => !suites.includes(each)), project];
}
