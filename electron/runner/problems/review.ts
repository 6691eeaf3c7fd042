import type { Entry } from '#shared/contract/workspace';
import type { Limits } from '#shared/limits';
import { problemFrom, warning, type Problem } from '#shared/problems';
import type { FileKind, FileOf } from '#shared/workspace/files';
import { workspaceId } from '#shared/workspace/ids';
import { hasExchange, skipReason, stepKindOf } from '#shared/workspace/step';
import { wantedValue } from '../../checks/comparison';
import { checksOf, type Level } from '../../settings/levels';
import { resolveTarget, type Resolved } from '../../workspace/resolve-target';
import type { Workspace } from '../../workspace/workspace';
import { isFolder, type Planned, type PlannedFolder, type PlannedStep } from '../plan';
import { InheritedCaptures } from './inherited-captures';
import { folderKeyProblems, stepKeyProblems, unknownKeyProblems } from './keys';
import { problemsOf, stepErrors, stepWarnings, unconvertedWarning } from './request';
import { TableUsage, type TableInUse } from './tables';
import { VariableUses } from './variable-uses';
import {
  conditionWarnings,
  misspeltInEnvironment,
  undefinedVariables,
  unusedOverrides,
  type KnownVariables,
} from './variables';
import { referenceErrors } from './references';

export const nothingToRun = 'nothing-to-run';

export interface ReviewOptions {
  /** The id of the chosen environment. */
  environment?: string;
  /** The names that `--var` sets. */
  overrides?: readonly string[];
  /** Replaces the endpoint of every request. */
  endpoint?: string;
  /** The file of a table that drives the whole run. */
  dataFile?: string;
  /** These outrank the workspace's. */
  namedLimits?: Partial<Limits>;
  /** Also finds what a run would find only by failing a step, and looks at the files that no step uses. */
  thorough?: boolean;
}

/** What a step gets from the folders around it in the plan. */
interface FolderContext {
  tables: TableInUse[];
  /** The texts of the variables, which may name other variables. */
  definitions: Map<string, string>;
  /** The variables that the conditions of its folders ask about. */
  conditions: string[];
  isOff: boolean;
  /** Outermost first. */
  folders: PlannedFolder[];
}

/** Looks for errors and warnings in what a run would use, and sends nothing. Each step is given its own warnings. */
export class Review {
  private readonly problems: Problem[] = [];
  private readonly tables = new TableUsage();
  private readonly captures = new InheritedCaptures();
  private hasStepThatRuns = false;
  private readonly seenFiles = new Set<string>();
  private readonly uses = new VariableUses();
  private readonly defined = new Set<string>();
  /** Variables that only environments other than the chosen one define. A condition may ask about those. */
  private readonly definedElsewhere = new Set<string>();
  private readonly known: KnownVariables = { uses: this.uses, defined: this.defined };

  constructor(
    private readonly workspace: Workspace,
    private readonly entries: readonly Entry[],
    private readonly options: ReviewOptions,
  ) {}

  async of(collections: readonly PlannedFolder[]): Promise<Problem[]> {
    const { environment, overrides = [], thorough } = this.options;
    await this.learnVariables(collections);
    const workspaceFile = await this.readFile('workspace', workspaceId);
    const definitions = new Map(Object.entries(workspaceFile?.variables ?? {}));
    for (const { id, kind } of this.entries) {
      const isWanted = id === environment || (thorough && environment === undefined);
      const file = kind === 'environment' && isWanted ? await this.readFile(kind, id) : undefined;
      if (file) this.problems.push(...misspeltInEnvironment(id, file, this.known));
      // With no environment chosen, a variable may stand for what any of them says.
      for (const [name, text] of Object.entries(file?.variables ?? {}))
        definitions.set(name, id === environment ? text : (definitions.get(name) ?? '') + text);
      if (thorough && (kind === 'service' || kind === 'mock')) await this.readFile(kind, id);
    }
    for (const collection of collections)
      await this.visit(collection, { tables: [], definitions, conditions: [], isOff: false, folders: [] });
    if (thorough && collections.length > 0 && !this.hasStepThatRuns && this.problems.length === 0)
      this.problems.push({ rule: nothingToRun, severity: 'error', message: 'Every step is disabled or skipped.' });
    return [
      ...this.problems,
      ...this.tables.problems,
      ...this.captures.problems,
      ...unusedOverrides(overrides, this.known),
    ];
  }

  private async learnVariables(collections: readonly PlannedFolder[]): Promise<void> {
    const { environment, overrides = [], endpoint } = this.options;
    for (const { id, kind, error } of this.entries) {
      if (error || kind === 'mock') continue;
      const { content } = await this.workspace.read(kind, id);
      this.uses.add(content);
      const isOtherEnvironment = kind === 'environment' && environment !== undefined && id !== environment;
      const definesVariables = kind === 'workspace' || kind === 'folder' || kind === 'environment';
      const secrets = Array.isArray(content.secrets) ? content.secrets : [];
      const names = definesVariables ? [...Object.keys(content.variables ?? {}), ...secrets] : [];
      const defined = isOtherEnvironment ? this.definedElsewhere : this.defined;
      for (const name of names) defined.add(String(name));
    }
    const learnPlanned = (planned: Planned): void => {
      if (!isFolder(planned)) {
        // Only the plan has the window's unsaved edits.
        this.uses.add(planned.file);
        return;
      }
      for (const column of planned.table?.columns ?? []) this.defined.add(column);
      planned.children.forEach(learnPlanned);
    };
    collections.forEach(learnPlanned);
    this.uses.add(endpoint);
    for (const name of [...overrides, ...this.uses.set]) this.defined.add(name);
  }

  /** Reads a file and reports its unknown keys, or why it cannot be read. Gives undefined for one already seen. */
  private async readFile<Kind extends FileKind>(kind: Kind, id: string): Promise<FileOf<Kind> | undefined> {
    if (this.seenFiles.has(id)) return undefined;
    this.seenFiles.add(id);
    try {
      const { content } = await this.workspace.read(kind, id);
      this.problems.push(...unknownKeyProblems(kind, id, content));
      return content;
    } catch (error) {
      this.problems.push(problemFrom(error, { file: id }));
      return undefined;
    }
  }

  private async visit(planned: Planned, outer: FolderContext): Promise<void> {
    const { id, file } = planned;
    const { step = {} } = file;
    const isOff = outer.isOff || step.enabled === false || skipReason(step) !== undefined;
    const { when } = step;
    const around = { ...outer, isOff, conditions: when ? [...outer.conditions, when.variable] : outer.conditions };
    if (when && !isOff && this.options.thorough) {
      const errors = await problemsOf({ file: id, key: ['step', 'when'] }, () => wantedValue(when, undefined));
      this.problems.push(...errors);
    }
    const defined = new Set(when ? [...this.defined, ...this.definedElsewhere] : []);
    if (!isOff) this.problems.push(...conditionWarnings(id, step, { uses: this.uses, defined }));
    if (isFolder(planned)) {
      await this.visitFolder(planned, around);
      return;
    }
    const unconverted = outer.isOff ? undefined : unconvertedWarning(id, planned.file);
    planned.warnings = unconverted ? [unconverted] : [];
    this.hasStepThatRuns ||= !isOff;
    const keyProblems = stepKeyProblems(id, planned.file);
    if (!isOff) planned.warnings = [...keyProblems, ...(await this.reviewStep(planned, around))];
    this.problems.push(...keyProblems, ...planned.warnings);
  }

  private async visitFolder(folder: PlannedFolder, outer: FolderContext): Promise<void> {
    const { id, file, table, children } = folder;
    if (id) this.problems.push(...folderKeyProblems(id, file));
    const place = id ? { file: id, key: ['data'] } : {};
    const label = (id ? file.data?.file : this.options.dataFile) ?? 'the table';
    if (table?.warning) this.problems.push(warning('table-charset', `${label}: ${table.warning}`, undefined, place));
    const around = {
      ...outer,
      folders: [...outer.folders, folder],
      tables: table ? [...outer.tables, { table, label, place }] : outer.tables,
      definitions: file.variables
        ? new Map([...outer.definitions, ...Object.entries(file.variables)])
        : outer.definitions,
    };
    for (const child of children) await this.visit(child, around);
  }

  /** Gives the step's warnings. */
  private async reviewStep(planned: PlannedStep, around: FolderContext): Promise<Problem[]> {
    const { id, file } = planned;
    let resolved: Resolved;
    try {
      resolved = await resolveTarget(this.workspace, { id, request: file }, this.options.namedLimits);
    } catch (error) {
      this.problems.push(problemFrom(error, { file: id, key: ['service'] }));
      return [];
    }
    planned.resolved = resolved;
    const references = referenceErrors(planned, around.folders);
    if (stepKindOf(file) === 'soap') this.captures.addStep(resolved);
    const service = resolved.levels.find(({ layer }) => layer === 'service');
    if (service?.id) await this.readFile('service', service.id);
    if (around.tables.length > 0) this.tables.addStep(around.tables, this.usesOf(planned, resolved, around));
    if (this.options.thorough) {
      const own = new VariableUses().add({
        ...file,
        endpoint: this.options.endpoint ?? file.endpoint ?? resolved.endpoint,
      });
      this.problems.push(...(await stepErrors(id, file, resolved)), ...undefinedVariables(id, own, this.known));
      this.problems.push(...references);
    }
    // In a run, a wrong name concerns only this step, so it must not keep the others from running.
    const doubts = this.options.thorough ? [] : references.map((each): Problem => ({ ...each, severity: 'warning' }));
    return [...doubts, ...(await stepWarnings(id, file, resolved))];
  }

  private usesOf({ file }: PlannedStep, { levels, endpoint }: Resolved, around: FolderContext): VariableUses {
    const uses = new VariableUses();
    if (hasExchange(stepKindOf(file))) {
      const inherited = ({ scope: { settings, httpHeaders, soapHeaders, captures } }: Level) => ({
        settings,
        httpHeaders,
        soapHeaders,
        captures,
      });
      for (const level of levels) uses.add(inherited(level));
      uses.add({ checks: checksOf(levels).map(({ value }) => value) });
      uses.add([
        this.options.endpoint ?? file.endpoint ?? endpoint,
        file.action,
        file.attachments,
        { envelope: file.envelope },
      ]);
    }
    const { kind, script, step, method, query, body, callback, manual, checks } = file;
    uses.add({ kind, script, step, method, query, body, callback, manual, checks });
    for (const name of around.conditions) uses.read.add(name);
    return uses.follow(around.definitions);
  }
}
