import * as z from 'zod';
import type { PathStep, TypedBy } from '../values';
import { index, method, text } from './method';

export interface ValueRow {
  /** Starts with `values`, `headers` or `fault`. */
  path: PathStep[];
  depth: number;
  name: string;
  /** The local name of its element, which is what a mapping names. */
  element?: string;
  kind: 'section' | 'simple' | 'nil' | 'gap' | 'struct' | 'array' | 'map' | 'xml' | 'attachment' | 'reference';
  /** The start of its text, or what it holds. */
  text: string;
  type?: string;
  typedBy?: TypedBy;
  /** The id that it was reached by, if it is a reference. */
  reference?: string;
  expanded?: boolean;
  warning?: string;
}

export interface TextPosition {
  line: number;
  column: number;
}

export interface TextPage {
  text: string;
  pages: number;
  firstLine: number;
}

export interface TextPlace {
  page: number;
  start: TextPosition;
  end: TextPosition;
}

export interface PointedElement {
  name: string;
  xpath: string;
  /** Its path among the values, if it is one of them. */
  path?: PathStep[];
  /** Its text, if it holds no elements and the text is short. */
  text?: string;
}

export type Preview =
  { kind: 'image'; dataUrl: string; description: string } | { kind: 'xml' | 'text'; text: string; description: string };

export interface TablePage {
  columns: string[];
  total: number;
  /** Null is nil, and false is absent. */
  rows: { index: number; cells: (string | null | false)[] }[];
}

const path = z.array(z.union([text, index]));
const position = z.object({ line: index, column: index });
const tree = { id: text, toggled: z.record(text, z.boolean()), search: text };
const sort = z.object({ column: index, descending: z.boolean() }).optional();
const range = { offset: index, count: index.max(1000) };

export const inspectorMethods = {
  'inspector.rows': method({ ...tree, ...range }).gives<{ total: number; rows: ValueRow[] }>(),
  'inspector.rowIndex': method({ ...tree, path }).gives<number>(),
  'inspector.text': method({
    id: text,
    view: z.enum(['xml', 'sent', 'received']),
    hex: z.boolean().optional(),
    page: index,
  }).gives<TextPage>(),
  /** Where a value, or a line and column of the message as it came, stands in the formatted XML. */
  'inspector.place': method({ id: text, at: z.union([path, position]) }).gives<TextPlace | undefined>(),
  /** The request's envelope as it went out, which is the text whose lines its findings count. */
  'inspector.sentEnvelope': method({ id: text }).gives<string>(),
  'inspector.valueAt': method({ id: text, page: index, position }).gives<PathStep[] | undefined>(),
  'inspector.elementAt': method({ id: text, page: index, position }).gives<PointedElement>(),
  /** For places in the message as it came, their lines in the formatted XML. */
  'inspector.formattedLines': method({ id: text, positions: z.array(position).max(1000) }).gives<number[]>(),
  'inspector.preview': method({ id: text, path }).gives<Preview>(),
  'inspector.table': method({ id: text, path, sort, ...range }).gives<TablePage>(),
  'inspector.xpath': method({ id: text, expression: text }).gives<{
    prefixes: [string, string][];
    total: number;
    results: { text: string; at?: TextPosition }[];
  }>(),
  /** `isSingle` says that the path can select one value at most. */
  'inspector.jsonPath': method({ id: text, path: text }).gives<{ total: number; isSingle: boolean; texts: string[] }>(),
  'inspector.copy': method({
    id: text,
    as: z.enum(['value', 'xpath', 'json', 'exact-json', 'curl', 'envelope']),
    path,
  }).gives<string>(),
  'inspector.save': method({
    id: text,
    what: z.enum(['body', 'value', 'csv', 'attachment']),
    path,
    sort,
    file: text,
  }).gives(),
};
