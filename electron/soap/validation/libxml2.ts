import type { XsdValidator } from 'libxml2-wasm';
import { lazy, remember } from '#shared/collections';
import { messageOf } from '#shared/errors';
import { descendants, type XmlElement } from '../xml/element';
import { outerXml } from '../xml/fragment';
import { readMessageXml } from '../xml/read-message';
import type { SchemaSet } from '../xsd/schema-set';
import { bundleEntry, bundleSchemas } from './schema-bundle';

export interface SchemaViolation {
  element: XmlElement;
  message: string;
}

/** Checks an element against the global declaration of its name. */
export type ValidateElement = (element: XmlElement) => SchemaViolation[];

/** The files of the schema being compiled. libxml2 is given no other way to read anything. */
let files = new Map<string, string>();

/** Undefined on a system that limits the address space too much for WebAssembly. */
const library = lazy(async () => {
  const libxml2 = await import('libxml2-wasm').catch((error: unknown) => {
    if (/out of memory|allocate/i.test(messageOf(error))) return undefined;
    throw error;
  });
  if (!libxml2) return undefined;
  // The library works out a path to the node of each error by counting its siblings, which takes quadratic time on a
  // long list. Only the line is used here.
  const { XmlErrorStruct } = await import('libxml2-wasm/lib/libxml2.mjs');
  XmlErrorStruct.node = () => 0;
  libxml2.xmlRegisterInputProvider({
    match: () => true,
    open: (address) => (files.has(address) ? libxml2.openBuffer(Buffer.from(files.get(address) ?? '')) : undefined),
    read: libxml2.readBuffer,
    close: (descriptor) => {
      libxml2.closeBuffer(descriptor);
      return true;
    },
  });
  return libxml2;
});

const compiled = new WeakMap<SchemaSet, Promise<ValidateElement | undefined>>();

/** Undefined where libxml2 cannot compile the schemas. */
export function compileWithLibxml2(schemas: SchemaSet): Promise<ValidateElement | undefined> {
  return remember(compiled, schemas, async () => {
    const libxml2 = await library();
    if (!libxml2) return undefined;
    const { XmlDocument, XmlError, XmlLibError, XsdValidator: Validator, ParseOption } = libxml2;
    files = bundleSchemas(schemas);
    const entry = XmlDocument.fromString(files.get(bundleEntry) ?? '', { url: bundleEntry });
    let validator: XsdValidator;
    try {
      validator = Validator.fromDoc(entry);
    } catch (error) {
      entry.dispose();
      if (error instanceof XmlError) return undefined;
      throw error;
    } finally {
      files = new Map();
    }

    const option = ParseOption.XML_PARSE_BIG_LINES | ParseOption.XML_PARSE_HUGE | ParseOption.XML_PARSE_NO_XXE;
    const validate: ValidateElement = (element) => {
      const { text, lines } = oneElementPerLine(element);
      const document = XmlDocument.fromString(text, { option });
      try {
        validator.validate(document);
        return [];
      } catch (error) {
        if (!(error instanceof XmlLibError)) throw error;
        return error.details.map(({ line, message }) => ({
          element: elementOnLine(lines, line) ?? element,
          message,
        }));
      } finally {
        document.dispose();
      }
    };
    // The compiled schema points into its document, which must not be collected before it.
    return Object.assign(validate, { entry });
  });
}

/** libxml2 reports lines but no columns. With a line break inside every start tag, a line names one element. */
function oneElementPerLine(root: XmlElement): { text: string; lines: { line: number; element: XmlElement }[] } {
  const alone = readMessageXml(outerXml(root, true));
  const originals = [...descendants(root)];
  const lines: { line: number; element: XmlElement }[] = [];
  let text = '';
  let from = 0;
  for (const copy of alone.root ? descendants(alone.root) : []) {
    const nameEnd = copy.start + copy.name.length + 1;
    text += `${alone.source.text.slice(from, nameEnd)}\n`;
    from = nameEnd;
    lines.push({
      line: alone.source.position(copy.start).line + lines.length + 1,
      element: originals[lines.length] ?? root,
    });
  }
  return { text: text + alone.source.text.slice(from), lines };
}

/** The last element that starts on the line or before it, found by binary search. */
function elementOnLine(lines: readonly { line: number; element: XmlElement }[], line: number): XmlElement | undefined {
  let low = 0;
  let high = lines.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((lines[middle]?.line ?? 0) <= line) low = middle + 1;
    else high = middle;
  }
  return lines[low - 1]?.element;
}
