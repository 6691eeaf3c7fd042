// A Run TestCase step runs a copy of the other case. This keeps the copy and that case in step, as they are in SoapUI.
import { remember } from '#shared/collections';
import type { Item, Project } from '../groovy/project';
import { listedIn, propertyValue } from '../groovy/properties';
import { variableIn } from '../groovy/request-parts';
import type { GroovySession } from '../groovy/session';
import type { Stage } from '../groovy/stage';
import type { Memory } from './memory';

type Pair = [from: Item, to: Item];

function copyEntry<Value>(map: Map<string, Value>, from = '', to = ''): void {
  // An entry whose value is undefined counts too: it is a property that was removed.
  const entry = [...map].find(([key]) => key === from);
  if (entry) map.set(to, entry[1]);
  else map.delete(to);
}

export class CalledCase {
  /** What the variables of the copy were when it began. */
  private atStart: Memory['captured'] = new Map();

  private constructor(
    private readonly session: GroovySession,
    private readonly project: Project,
    private readonly copy: Item,
    private readonly original: Item,
  ) {}

  /** Gives the copy in this folder what the run has changed in its original. Undefined if there is no original. */
  static async begin(session: GroovySession, id: string, memory: Memory): Promise<CalledCase | undefined> {
    const project = await session.project();
    const { copy, original } = project.copyAt(id);
    if (!original) return undefined;
    const called = new CalledCase(session, project, copy, original);
    called.carry([original, copy], memory, () => true);
    for (const { variable } of called.arguments()) {
      memory.captured.delete(variable);
      session.written.delete(variable);
    }
    called.atStart = new Map(memory.captured);
    return called;
  }

  /** `stage` is that of the latest step. */
  async end(memory: Memory, stage: Stage | undefined): Promise<void> {
    const { project, copy, original, atStart } = this;
    if (!project.originOf(copy)?.changesOriginal) return;
    for (const { name, variable } of this.arguments()) {
      const value = stage && !memory.captured.has(variable) ? await propertyValue(stage, copy, name) : undefined;
      if (value) memory.captured.set(variable, { value: value.text });
    }
    this.carry([copy, original], memory, (variable) => memory.captured.get(variable) !== atStart.get(variable));
  }

  private arguments(): { name: string; variable: string }[] {
    const names = this.project.originOf(this.copy)?.arguments?.map((name) => name.toLowerCase()) ?? [];
    return listedIn({ session: this.session }, this.copy).filter(({ name }) => names.includes(name.toLowerCase()));
  }

  private carry(cases: Pair, { captured }: Memory, isWanted: (variable: string) => boolean): void {
    const { session, project } = this;
    const targets = project.children(cases[1]);
    const steps = project.children(cases[0]).flatMap((from): Pair[] => {
      const to = targets.find(({ name }) => name === from.name);
      return to ? [[from, to]] : [];
    });
    const variables = new Map([cases, ...steps].flatMap((pair) => this.variablesOf(pair)));
    for (const [from, to] of variables) {
      if (!isWanted(from)) continue;
      copyEntry(captured, from, to);
      copyEntry(session.written, from, to);
    }
    copyEntry(session.stopsOnFailure, cases[0].id, cases[1].id);
    // A request that a script has written names the variables of its own case.
    const renamed = (text: string): string =>
      text.replace(/(?<=\{\{)[^{}]+(?=\}\})/g, (name) => variables.get(name) ?? name);
    for (const [from, to] of steps) {
      copyEntry(session.disabled, from.id ?? from.key, to.id ?? to.key);
      const changes = structuredClone(session.requests.get(from.id ?? ''));
      if (changes?.fields.request) changes.fields.request = renamed(changes.fields.request);
      for (const header of changes?.headers ?? []) header.value = renamed(header.value);
      if (changes) session.requests.set(to.id ?? '', changes);
      else session.requests.delete(to.id ?? '');
    }
  }

  /** The variables that stand for the same thing in both. A property that only the first has is added to the second. */
  private variablesOf([from, to]: Pair): [string, string][] {
    const { session } = this;
    const theirs = listedIn({ session }, to);
    const pairs = listedIn({ session }, from).flatMap(({ name, variable }): [string, string][] => {
      const known = theirs.find((each) => each.name.toLowerCase() === name.toLowerCase());
      if (known) return [[variable, known.variable]];
      if (!session.written.has(variable)) return [];
      const own = remember(session.added, to.key, () => new Map());
      const added = { name, variable: `${variable}.copy${[...session.added.keys()].indexOf(to.key)}` };
      own.set(name.toLowerCase(), added);
      return [[variable, added.variable]];
    });
    const [ours = [], others = []] = [from, to].map(({ properties }) =>
      [...Object.values(properties?.transferred ?? {}), ...(properties?.places ?? [])].map(
        (each) => variableIn(each) ?? '',
      ),
    );
    return [...pairs, ...ours.map((each, index): [string, string] => [each, others[index] ?? each])];
  }
}
