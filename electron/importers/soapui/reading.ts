import { remember } from '#shared/collections';
import type { Limits } from '#shared/limits';
import type { XmlElement } from '../../soap/xml/element';
import { nothingImported, type Imported } from '../imported';
import { Allowance } from './config';
import type { ProjectFile } from './project-file';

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

/** One project on its way in: what has been made of it so far, and the names that are taken. */
export class Reading {
  readonly imported: Imported = nothingImported('SoapUI project');
  readonly root: XmlElement;
  readonly folder: string | undefined;
  readonly allowance: Allowance;
  /** Keystores in the project's folder, which are never copied. */
  readonly keystores = new Set<string>();
  /** Steps that were copied in because a case runs another. */
  copiedSteps = 0;
  private readonly names = new Set<string>();
  private readonly counts = new Map<string, number>();
  private readonly made = new Map<string, string>();
  private readonly reported = new Set<string>();

  constructor(
    { root, folder, warnings }: ProjectFile,
    readonly limits: Limits,
    readonly choices?: RunChoices,
  ) {
    this.root = root;
    this.folder = folder;
    this.allowance = new Allowance(limits);
    this.imported.notes.push(...warnings);
  }

  skip(what: string, why: string): void {
    if (this.isNew(`${what}\0${why}`)) this.imported.skipped.push({ what, why });
  }

  note(text: string): void {
    if (this.isNew(text)) this.imported.notes.push(text);
  }

  /** Unique in the whole import, since a value that is set in a run outranks those of every folder. */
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

  private isNew(key: string): boolean {
    return this.reported.size < this.reported.add(key).size;
  }
}
