import { remember } from '#shared/collections';
import type { Limits } from '#shared/limits';
import type { XmlElement } from '../../soap/xml/element';
import { nothingImported, type Imported } from '../imported';
import { SizeBudget } from './config';
import type { ProjectFile } from './project-file';
import { Scripts } from './scripts';

export type Pairs = readonly (readonly [name: string, value: string])[];

/** What testrunner's options choose and replace. With these, only the suites are read. */
export interface RunChoices {
  suite?: string;
  testCase?: string;
  endpoint?: string;
  username?: string;
  password?: string;
  domain?: string;
  wssPasswordType?: string;
  properties?: Pairs;
  globals?: Pairs;
  system?: Pairs;
  headers?: Pairs;
}

/** The state of one project's import: what has been converted so far, and the names that are taken. */
export class Reading {
  readonly imported: Imported = nothingImported('SoapUI project');
  readonly root: XmlElement;
  readonly folder: string | undefined;
  readonly path: string | undefined;
  readonly scripts: Scripts;
  /** Each writes into a file what it was in SoapUI. */
  readonly origins: (() => void)[] = [];
  /** The names of the chosen suites and cases, if others are read too because scripts may run them. */
  chosenCases: string[][] | undefined;
  readonly sizeBudget: SizeBudget;
  /** Keystores in the project's folder, which are never copied. */
  readonly keystores = new Set<string>();
  /** The folder above the project from which the user lets it read. */
  allowedRoot: string | undefined;
  /** The files that it names and may not read, each with the nearest root that would reach it. */
  readonly outOfReach = new Map<string, string>();
  /** What goes into the notes of the project's collection. */
  projectNotes: string | undefined;
  /** Steps that were copied in because a case runs another. */
  copiedSteps = 0;
  /** The `description` elements that have become notes. */
  readonly keptDescriptions = new Set<XmlElement>();
  private readonly names = new Set<string>();
  private readonly counts = new Map<string, number>();
  private readonly made = new Map<string, string>();
  private readonly reported = new Set<string>();

  constructor(
    { root, folder, path, warnings }: ProjectFile,
    readonly limits: Limits,
    readonly choices?: RunChoices,
  ) {
    this.root = root;
    this.folder = folder;
    this.path = path;
    this.scripts = new Scripts(root);
    this.sizeBudget = new SizeBudget(limits);
    this.imported.notes.push(...warnings);
  }

  skip(what: string, why: string): void {
    const key = `${what}\0${why}`;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    this.imported.skipped.push({ what, why });
  }

  note(text: string): void {
    if (this.reported.has(text)) return;
    this.reported.add(text);
    this.imported.notes.push(text);
  }

  /**
   * Reserves a name that is unique in the whole import, since a value set during a run overrides those of every folder.
   */
  variableName(wanted: string): string {
    const stem = wanted.replace(/[^\p{L}\p{N}_.-]+/gu, '_').replace(/^request\./, 'request_') || '_';
    let name = stem;
    while (this.names.has(name)) {
      const count = (this.counts.get(stem) ?? 1) + 1;
      this.counts.set(stem, count);
      name = `${stem}_${count}`;
    }
    this.names.add(name);
    return name;
  }

  /** The name of a variable or a secret of the workspace with this value. Asking again gives the same one. */
  define(kind: 'variables' | 'secrets', wanted: string, value: string): string {
    return remember(this.made, [kind, wanted, value].join('\0'), () => {
      const name = this.variableName(wanted);
      this.imported[kind].set(name, value);
      return name;
    });
  }
}
