// Copies a part of one text into a part of another, as a property transfer of SoapUI does.
import * as z from 'zod';
import type { Limits } from '#shared/limits';
import { shorten } from '#shared/text';
import { applyEdits, type TextEdit } from '../soap/xml/edits';
import { outerXml } from '../soap/xml/fragment';
import { readMessageXml } from '../soap/xml/read-message';
import { evaluateXPath, type XPathItem } from '../soap/xml/xpath';
import { elementOf, leadingText, writeChildren, writeElement, writeText } from '../soap/xml/xpath-write';
import { requireJson, textOfJson, writeJson, type Json } from './json/json';
import { selectJson } from './json/select';
import { replaceInJson } from './json/write';

const flag = z.boolean().optional();
const text = z.string().optional();

const optionsSchema = z.strictObject({
  /** Each of these three selects in the source. With none, all of it is taken. */
  xpath: text,
  xquery: text,
  jsonPath: text,
  /** Each of these two selects in the target. With neither, all of it is replaced. */
  toXPath: text,
  toJsonPath: text,
  /** The target is the text of the place with this index, of those that a target path selected during an import. */
  place: z.number().int().min(0).optional(),
  /** What is taken of an element. Its text by default. */
  take: z.enum(['text', 'element', 'children']).optional(),
  /** What happens if the source has nothing. It fails by default. */
  ifMissing: z.enum(['fail', 'clear', 'keep']).optional(),
  /** The last value fills the places that are left. */
  toAll: flag,
  ignoreEmpty: flag,
  escape: flag,
});

export type TransferOptions = z.infer<typeof optionsSchema>;

/** A value of the source: always as text, and also in the form that a target of its own kind can take. */
interface Value {
  text: string;
  json?: Json;
  item?: XPathItem;
  /** It is an element that has children and no text before them. */
  isStructure?: boolean;
}

const entities = new Map(Object.entries({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }));
const escaped = (value: string): string => value.replace(/[&<>"]/g, (character) => entities.get(character) ?? '');

function selectXml(xml: string, path: string, language: 'xpath' | 'xquery', what: string, limits: Limits): XPathItem[] {
  const { root, wellFormed } = readMessageXml(xml, limits);
  if (!root || !wellFormed) throw new Error(`The ${what} of the transfer is not well-formed XML.`);
  return evaluateXPath(root, path, language);
}

function valueOfItem(item: XPathItem, takesMarkup: boolean): Value {
  const element = elementOf(item);
  if (!element) return { text: item.text(), item };
  const isStructure = element.children.length > 0 && leadingText(element).trim() === '';
  return { text: isStructure || takesMarkup ? outerXml(element) : leadingText(element), item, isStructure };
}

function valuesIn(source: string, options: TransferOptions, limits: Limits): Value[] {
  const { xpath, xquery, jsonPath, take, ifMissing, toXPath } = options;
  const path = xpath ?? xquery;
  if (path === undefined && jsonPath === undefined)
    return source === '' && ifMissing === 'keep' ? [] : [{ text: source }];
  if (source.trim() === '') return [];
  if (path !== undefined) {
    const items = selectXml(source.trim(), path, xpath === undefined ? 'xquery' : 'xpath', 'source', limits);
    const takesMarkup = take === 'element' && toXPath === undefined;
    return items.slice(0, xpath === undefined ? 1 : undefined).map((item) => valueOfItem(item, takesMarkup));
  }
  const { values, isSingle } = selectJson(requireJson(source, 'The source of the transfer'), jsonPath ?? '', limits);
  const json = isSingle ? values[0] : values;
  return json === undefined ? [] : [{ text: json === null ? '' : textOfJson(json), json }];
}

/** The value for the place with this index. Values and places pair up in order. */
function valueFor(index: number, values: Value[], { toAll, ignoreEmpty }: TransferOptions): Value | undefined {
  const value = values[index] ?? (toAll ? values.at(-1) : undefined);
  return ignoreEmpty && value?.item && value.text === '' ? undefined : value;
}

function editsFor(place: XPathItem, { text: value, item, isStructure }: Value, { take }: TransferOptions): TextEdit[] {
  const source = item && elementOf(item);
  const target = place.xml && place.element;
  if (source && target && take === 'children') return [writeChildren(target, source)];
  if (source && target && (take === 'element' || isStructure)) return [writeElement(target, source)];
  const edits = writeText(place, isStructure ? '' : value);
  if (!edits) throw new Error('The target path of the transfer selects something that cannot be given a value.');
  return edits;
}

function intoXml(target: string, path: string, values: Value[], options: TransferOptions, limits: Limits): string {
  const start = target.length - target.trimStart().length;
  const xml = target.slice(start);
  const places = selectXml(xml, path, 'xpath', 'target', limits);
  if (places.length === 0) throw new Error(`The target path ${pathName(path)} selects nothing.`);
  const edits = places.flatMap((place, index) => {
    const value = valueFor(index, values, options.take === undefined ? options : { ...options, ignoreEmpty: false });
    return value ? editsFor(place, value, options) : [];
  });
  // A place inside one that has been replaced is gone.
  const apart: TextEdit[] = [];
  for (const edit of edits.sort((a, b) => a.start - b.start))
    if (edit.start >= (apart.at(-1)?.end ?? 0)) apart.push(edit);
  return target.slice(0, start) + applyEdits(xml, apart);
}

function intoJson(target: string, path: string, value: Value | undefined): string {
  const root = requireJson(target, 'The target of the transfer');
  if (!value) return target;
  if (replaceInJson(root, path, value.json === undefined ? value.text : value.json) > 0) return writeJson(root);
  throw new Error(`The target path ${pathName(path)} selects nothing.`);
}

const pathName = (path: string): string => shorten(path.replace(/declare\s[^;]*;/g, '').trim(), 100);

/** The target's text after the transfer. */
export function transfer(source: string, target: string, given: unknown, limits: Limits): string {
  const parsed = optionsSchema.safeParse(given ?? {});
  if (!parsed.success) throw new Error(`The options of transfer are wrong. ${z.prettifyError(parsed.error)}`);
  const options = parsed.data;
  const { xpath, xquery, jsonPath, toXPath, toJsonPath, place, ifMissing = 'fail' } = options;
  let values = valuesIn(source, options, limits);
  if (values.length === 0 && ifMissing === 'fail')
    throw new Error(`The source path ${pathName(xpath ?? xquery ?? jsonPath ?? '')} selects nothing.`);
  if (values.length === 0 && ifMissing === 'clear') values = [{ text: '', json: null }];
  if (options.escape)
    values = values.map((value) => ({
      ...value,
      text: escaped(value.text),
      json: typeof value.json === 'string' ? undefined : value.json,
    }));
  if (toXPath !== undefined) return intoXml(target, toXPath, values, options, limits);
  if (toJsonPath !== undefined) return intoJson(target, toJsonPath, values[0]);
  if (place === undefined) return values[0]?.text ?? target;
  const value = valueFor(place, values, options);
  if (!value?.isStructure) return value?.text ?? target;
  throw new Error('The source of the transfer has elements in it, and its place in the request takes only a text.');
}
