// Counts the cases that were carried over whole, and finds what they need in order to run.
import { isRecord, remember } from '#shared/collections';
import type { WantedRoot, WholeCases } from '#shared/contract/imports';
import { expansionOf, readsEnvironment } from '#shared/groovy';
import { placeholdersIn } from '#shared/templates';
import { foreignClassesIn } from '../../groovy/class-names';
import type { ImportedFolder, ImportedItem } from '../imported';
import type { Reading } from './reading';

/** What a part of the project has in it. */
class Contents {
  isWhole = true;
  readsEnvironment = false;
  readonly scripts = new Set<string>();
  private readonly followed = new Set<string>();

  constructor(private readonly variables: Map<string, string>) {}

  addItem({ file, items }: ImportedItem): this {
    if (file.step?.enabled === false) return this;
    if (file.step?.skip) this.isWhole = false;
    for (const [name, value] of Object.entries(items ? (file.variables ?? {}) : {})) this.variables.set(name, value);
    if (items) for (const item of items) this.addItem(item);
    else this.addValue(file);
    return this;
  }

  private addValue(value: unknown): void {
    if (typeof value === 'string') for (const { name } of placeholdersIn(value)) this.addVariable(name);
    else if (Array.isArray(value)) for (const item of value) this.addValue(item);
    else if (isRecord(value) && value.enabled !== false) {
      const { kind, type, script, notes: _notes, ...rest } = value;
      if (type === 'unconverted') this.isWhole = false;
      if (typeof script === 'string' && (kind === 'groovy' || type === 'groovy')) this.scripts.add(script);
      else if (typeof script === 'string')
        for (const [, name = '""'] of script.matchAll(/variables\.get\(("(?:[^"\\]|\\.)*")\)/g))
          this.addVariable(String(JSON.parse(name)));
      this.addValue(Object.values(rest));
    }
  }

  private addVariable(name: string): void {
    if (this.followed.has(name)) return;
    this.followed.add(name);
    const expansion = expansionOf(name);
    if (expansion?.includes('${=')) this.scripts.add(expansion);
    this.readsEnvironment ||= readsEnvironment(name);
    this.addValue(this.variables.get(name));
  }
}

/** Each case, after the set-up and tear-down steps of its suite and its project. */
function casesIn(
  items: readonly ImportedItem[],
  around: ImportedItem[] = [],
  suite = '',
): { names: string[]; parts: ImportedItem[] }[] {
  const own = [...around, ...items.filter((each) => !each.items)];
  return items
    .filter((each): each is ImportedFolder => each.items !== undefined)
    .flatMap((folder) => {
      const { role, file } = folder;
      // A case that is turned off is judged as it would be once it is turned on.
      if (role === 'case')
        return { names: [suite, file.name], parts: [...own, { ...folder, file: { ...file, step: undefined } }] };
      return role === 'project' || role === 'suite' ? casesIn(folder.items, own, file.name) : [];
    });
}

const isOfSoapUi = (name: string): boolean => name.startsWith('com.eviware.');

export function wholeCasesOf({ imported, chosenCases }: Reading): WholeCases | undefined {
  const isChosen = (names: string[]): boolean =>
    chosenCases?.some((each) => each.join('\0') === names.join('\0')) ?? true;
  const variables = new Map(imported.variables);
  const classesByScript = new Map<string, string[]>();
  const cases = casesIn(imported.collections)
    .filter(({ names }) => isChosen(names))
    .map(({ parts }) => {
      const contents = parts.reduce((all, part) => all.addItem(part), new Contents(variables));
      const { isWhole, scripts } = contents;
      const classes = [...scripts].flatMap((script) =>
        remember(classesByScript, script, () => foreignClassesIn(script)),
      );
      // No jar of the team's can stand in for a class of SoapUI's own that Lather lacks.
      return {
        isWhole: isWhole && !classes.some(isOfSoapUi),
        hasGroovy: scripts.size > 0,
        needsEnvironment: contents.readsEnvironment,
        classes: classes.filter((name) => !isOfSoapUi(name)),
      };
    });
  if (cases.length === 0) return undefined;
  return {
    total: cases.length,
    whole: cases.filter(({ isWhole }) => isWhole).length,
    wholeWithoutGroovy: cases.filter(({ isWhole, hasGroovy }) => isWhole && !hasGroovy).length,
    needGroovy: cases.filter(({ hasGroovy }) => hasGroovy).length,
    needEnvironment: cases.filter(({ needsEnvironment }) => needsEnvironment).length || undefined,
    needClasses: cases.filter(({ classes }) => classes.length > 0).length,
    classes: [...new Set(cases.flatMap(({ classes }) => classes))].sort(),
  };
}

export function wantedRootOf({ outOfReach, allowedRoot }: Reading): WantedRoot | undefined {
  // Each of these is above the project, so the shortest has all the others in it.
  const [folder] = [...outOfReach.values(), ...(allowedRoot === undefined ? [] : [allowedRoot])].sort(
    (a, b) => a.length - b.length,
  );
  return folder !== undefined && outOfReach.size > 0 ? { folder, files: [...outOfReach.keys()] } : undefined;
}
