import * as z from 'zod';
import type { PathStep } from '../values';
import { index, job, method, text } from './method';

const textQuery = z.object({
  kind: z.literal('text'),
  text,
  matchCase: z.boolean().optional(),
  wholeWord: z.boolean().optional(),
});
const variableQuery = z.object({ kind: z.literal('variable'), name: text });
/** `name` is that of the service's folder. */
const serviceQuery = z.object({ kind: z.literal('service'), name: text });
const query = z.discriminatedUnion('kind', [textQuery, variableQuery, serviceQuery]);
export type Query = z.infer<typeof query>;
export type TextQuery = z.infer<typeof textQuery>;

/** Replaces a text, or renames a variable. */
const rewrite = z.object({ query: z.discriminatedUnion('kind', [textQuery, variableQuery]), to: text });
export type Rewrite = z.infer<typeof rewrite>;

const content = z.record(text, z.unknown());
export type Content = z.infer<typeof content>;

/** What the window has in place of the saved files, by id. */
const unsaved = z.record(text, content);
export type Unsaved = z.infer<typeof unsaved>;

export interface Match {
  key: PathStep[];
  /** The part of the file in words, such as "Check 2". */
  place: string;
  /** Only for a text of several lines. */
  line?: number;
  /** Counted from 1. */
  column: number;
  before: string;
  text: string;
  after: string;
}

export interface FileMatches {
  id: string;
  name: string;
  isUnsaved: boolean;
  matches: Match[];
}

export interface Found {
  /** Only the first matches are listed. The counts are of all. */
  files: FileMatches[];
  matchCount: number;
  fileCount: number;
  /** Files are still being read, so the same search will soon find more. */
  isPartial: boolean;
  /** What the search could not cover. */
  notes: string[];
}

export interface Preview {
  files: FileMatches[];
  /** What will not be changed, and why. */
  notes: string[];
  /** Names the exact content of each file that was previewed. */
  seen: Record<string, string>;
}

export interface Rewritten {
  /** Undoes the changes on the disk. */
  ticket: string;
  /** The revisions of each file that was written. */
  written: Record<string, { before: string; after: string }>;
  /** The new content of those with unsaved edits. */
  unsaved: Unsaved;
}

export const findMethods = {
  /** The disk is only looked at again when `version` differs from that of the last search. */
  'find.search': method({ query, unsaved, version: text }).gives<Found>(),
  'find.variables': method({ unsaved }).gives<string[]>(),
  'find.preview': method({ rewrite, unsaved }).gives<Preview>(),
  /** Changes all of the files or none. `leftOut` has positions in each file's previewed matches. */
  'find.apply': method({
    rewrite,
    unsaved,
    seen: z.record(text, text),
    leftOut: z.record(text, z.array(index)),
    job,
  }).gives<Rewritten>(),
  'find.undo': method({ ticket: text, job }).gives(),
};

/** A variable's secret and captured values are kept outside the workspace, for every environment. */
export const storedValueMethods = {
  'storedValues.copy': method({ from: text, to: text }).gives(),
  'storedValues.remove': method({ name: text }).gives(),
};
