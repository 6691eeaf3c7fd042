import * as z from 'zod';
import type { RequestFile } from '../workspace/files';
import { method, text } from './method';

export interface HistoryEntry {
  id: string;
  /** Milliseconds since 1970. */
  time: number;
  name: string;
  operation?: string;
  url: string;
  status?: number;
  failed: boolean;
  duration: number;
}

export interface ValueDifference {
  path: string;
  /** Absent where that side has no such value. */
  left?: string;
  right?: string;
}

export interface Comparison {
  leftXml: string;
  rightXml: string;
  differences: ValueDifference[];
  /** There are more than are listed. */
  cut: boolean;
}

export const historyMethods = {
  /** Latest first. */
  'history.list': method({ search: text.optional() }).gives<HistoryEntry[]>(),
  /** The request as it stood in the editor, and the file that it came from. */
  'history.request': method({ id: text }).gives<{ request: RequestFile; id?: string }>(),
  'history.compare': method({ left: text, right: text, part: z.enum(['request', 'response']) }).gives<Comparison>(),
  'history.clear': method({}).gives(),
};
