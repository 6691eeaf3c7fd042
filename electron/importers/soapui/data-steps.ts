// The steps that only hold values: Properties steps and data sources.
import { child } from '../../soap/xml/element';
import { keepFile } from './attachments';
import { flagAt, propertiesIn, textAt } from './config';
import { columnsOf, loadedProperties, rowsOf } from './data-files';
import { pathIn } from './nearby-files';
import type { Site, TestStep } from './site';
import { configOf } from './step-config';

/** The steps that are repeated for each row, and the key of the table's file. */
export interface Loop {
  first: TestStep;
  last: TestStep;
  table: string;
}

/** Whether a script may write the file, or choose another. */
function mayChange(source: string, { reading: { scripts } }: Site): boolean {
  const name = pathIn(source).replace(/.*[/}]/, '');
  const isChosen = scripts.areThere && /\$\{(?!projectDir\})/.test(source);
  return isChosen || scripts.mention('.store(') || scripts.mention(name);
}

const quoted = (text: string): string => `'${text.replace(/[\\']/g, '\\$&').replace(/\s/g, ' ')}'`;

/** The script that loads a step's properties at its turn. It looks for the file where an import does. */
export function loadingScript(step: TestStep): string {
  const config = configOf(step);
  const onlyKnown = flagAt(config, 'createMissingOnLoad') ? '' : 'if (step.hasProperty(name)) ';
  return `def step = context.currentStep
def project = step.testCase.project
def folder = new File(project.path).parentFile.toPath()
def path = context.expand(${quoted(textAt(config, 'source').trim())}).replace('\\\\', '/')
def places = [folder.resolve(context.expand(project.resourceRoot)).resolve(path), folder.resolve(path), folder.resolve(new File(path).name)]
def file = places*.toFile().find { it.file }
if (!file) throw new FileNotFoundException("The properties cannot be loaded from $path.")
def loaded = new Properties()
file.withInputStream { loaded.load(it) }
for (name in loaded.stringPropertyNames()) ${onlyKnown}step.setPropertyValue(name, loaded.getProperty(name))
`;
}

export async function declareProperties(step: TestStep, site: Site): Promise<void> {
  const config = configOf(step);
  step.properties.declare(propertiesIn(child(config, 'properties')));
  if (textAt(config, 'target').trim()) site.reading.skip(site.place, 'Its properties are not saved to a file.');
  const source = textAt(config, 'source').trim();
  const loaded = source && !flagAt(step.element, 'disabled') ? await loadedProperties(source, site) : [];
  if (source && mayChange(source, site)) step.origin.loads = true;
  if (typeof loaded !== 'string')
    step.properties.declare(
      loaded.filter(([name]) => flagAt(config, 'createMissingOnLoad') || step.properties.find(name)),
    );
  else if (!step.origin.loads) site.reading.skip(site.place, `${loaded} The values in the project are used.`);
}

/** Gives the loop over the step's rows if it has one, or why the rows cannot be read. */
export async function declareData(step: TestStep, site: Site): Promise<Loop | string | undefined> {
  const { steps = [] } = site;
  const columns = columnsOf(configOf(step));
  step.properties.declare(columns.map((name) => [name, '']));
  const rows = flagAt(step.element, 'disabled') ? [[]] : await rowsOf(configOf(step), site);
  if (typeof rows === 'string') return rows;
  const later = steps.slice(steps.indexOf(step) + 1);
  const loop = later.find(
    (each) => each.type === 'datasourceloop' && textAt(configOf(each), 'dataSourceStep') === step.name,
  );
  const first = later.find(({ name }) => loop && name === textAt(configOf(loop), 'targetStep')) ?? later[0];
  if (!loop || !first || flagAt(loop.element, 'disabled')) {
    step.properties.declare(columns.map((name, index) => [name, rows[0]?.[index] ?? '']));
    return undefined;
  }
  const properties = columns.map((name) => step.properties.get(name));
  for (const property of properties) property.changes = true;
  const table = rows.map((row) =>
    Object.fromEntries(properties.map(({ variable }, index) => [variable, row[index] ?? ''])),
  );
  const name = `${step.name.replace(/[\\/]/g, '-')}.json`;
  site.reading.note(`${site.place}: its rows were copied into the workspace as a table.`);
  return { last: loop, first, table: keepFile(site.reading, name, Buffer.from(JSON.stringify(table, undefined, 2))) };
}
