import { describePlace, LatherError, toErrorData } from '#shared/errors';
import type { Finding } from '#shared/findings';
import { megabyte, raiseLimitHint, type Limits } from '#shared/limits';
import { decodeXmlBytes } from '../xml/charset';
import { describeContent } from '../xml/describe-content';
import { attribute, childrenNamed, placeOf, report, type XmlElement } from '../xml/element';
import { readDefinitionXml } from '../xml/read-definition';
import { isSchemaRoot } from '../xsd/schema-index';
import { isStandardNamespace } from '../xsd/standard-schemas';
import { differsOnlyInCase, displayAddress, resolveLocation } from './addresses';
import { targetNamespaceOf } from './components';
import { faultAnswer } from './fault-answer';
import type { DefinitionDocument, MissingImport } from './model';
import { rootNameOf } from '../xml/scan';

export { displayAddress, resolveLocation };

export interface FetchedDocument {
  bytes: Uint8Array;
  /** Where it was found, if that is not where it was asked for. */
  base?: string;
  charset?: string;
  /** What was noticed while it was taken out of another document. */
  findings?: readonly Finding[];
}

/** The loader's only way to the outside. */
export interface DocumentSource {
  fetch(address: string): Promise<FetchedDocument>;
  /** Whether the user chose what stands for this address, in which case the loader does not restrict it. */
  isChosen(address: string): boolean;
  /** Asks an endpoint for its metadata, with these SOAP headers. Only a source that may use the network has it. */
  fetchMetadata?(address: string, headers: readonly string[]): Promise<FetchedDocument>;
}

export interface DocumentSet {
  documents: DefinitionDocument[];
  missingImports: MissingImport[];
  /** From each import, include or redefine to the root of what it loaded. */
  targets: Map<XmlElement, XmlElement>;
}

const standardsHosts =
  /^https?:\/\/((www\.)?w3\.org|schemas\.xmlsoap\.org|(docs|www)\.oasis-open\.org|(www\.)?ws-i\.org)\//i;

export function isWsdlRoot(root: XmlElement): boolean {
  return root.local === 'definitions' || root.local === 'description';
}

/** Tells a WSDL from a message by the first element, without reading either. */
export function looksLikeWsdl(text: string): boolean {
  const root = rootNameOf(text, { allowLeadingText: true });
  return root === 'definitions' || root === 'description';
}

export function inlineSchemas(root: XmlElement): XmlElement[] {
  if (!isWsdlRoot(root)) return isSchemaRoot(root) ? [root] : [];
  return [root, ...childrenNamed(root, 'types')].flatMap((holder) => holder.children.filter(isSchemaRoot));
}

export function definitionTooLarge({ definitionMegabytes }: Limits, file?: string): LatherError {
  const message = `The definition is larger than ${definitionMegabytes} MB.`;
  return new LatherError('limit', message, raiseLimitHint('definitionMegabytes'), { file });
}

export function tooManyDocuments({ definitionDocuments }: Limits): LatherError {
  const message = `The definition has more than ${definitionDocuments} documents.`;
  return new LatherError('limit', message, raiseLimitHint('definitionDocuments'));
}

/** Loads a WSDL and, breadth first so that the order is stable, everything that it refers to. */
export async function loadDocuments(address: string, source: DocumentSource, limits: Limits): Promise<DocumentSet> {
  const set: DocumentSet = { documents: [], missingImports: [], targets: new Map() };
  const loaded = new Map<string, DefinitionDocument | undefined>();
  let bytes = 0;

  const add = (from: string, fetched: FetchedDocument): DefinitionDocument => {
    bytes += fetched.bytes.length;
    if (bytes > limits.definitionMegabytes * megabyte) throw definitionTooLarge(limits);
    const document = readDocument(from, fetched, limits, set.documents.length === 0);
    set.documents.push(document);
    loaded.set(from, document);
    loaded.set(document.base, document);
    return document;
  };

  let level = [add(address, await source.fetch(address))];
  while (level.length > 0) {
    const references = level.flatMap(referencesOf);
    const wanted = new Map<string, Reference>();
    for (const each of references)
      if (!loaded.has(each.address) && !wanted.has(each.address)) wanted.set(each.address, each);
    if (loaded.size + wanted.size > limits.definitionDocuments) throw tooManyDocuments(limits);
    level = [];
    for (const reference of wanted.values()) {
      if (loaded.has(reference.address)) continue;
      try {
        if (!mayFetch(reference, source)) continue;
        const fetched = await source.fetch(reference.address);
        const { base = reference.address } = fetched;
        // One file may be imported in several spellings, and must not define everything twice.
        const same = differsOnlyInCase(base, reference.address) ? loaded.get(base) : undefined;
        if (same) loaded.set(reference.address, same);
        else level.push(add(reference.address, fetched));
      } catch (error) {
        const { code, message } = toErrorData(error);
        if (code === 'limit' || code === 'cancelled') throw error;
        loaded.set(reference.address, undefined);
        // Lather has its own copy of these, so a broken link to one costs nothing.
        if (!isStandardNamespace(reference.namespace)) set.missingImports.push(reportMissing(reference, message));
      }
    }
    for (const { node, address: target } of references) {
      const document = loaded.get(target);
      if (!document) continue;
      set.targets.set(node, document.root);
      if (differsOnlyInCase(document.base, target)) reportCase(node, target, document.base);
    }
  }
  return set;
}

interface Reference {
  node: XmlElement;
  from: DefinitionDocument;
  address: string;
  namespace: string;
}

function referencesOf(from: DefinitionDocument): Reference[] {
  const holders = isWsdlRoot(from.root) ? [from.root, ...childrenNamed(from.root, 'types')] : [];
  // Most schemas name no other document, and then need not be parsed yet.
  const referring = inlineSchemas(from.root).filter(
    ({ source, contentStart, end }) => source.text.slice(contentStart, end).search(/[lL]ocation\s*=/) >= 0,
  );
  return [...holders, ...referring]
    .flatMap((holder) => holder.children)
    .filter(({ local }) => local === 'import' || local === 'include' || local === 'redefine')
    .flatMap((node) => {
      const location = (attribute(node, 'schemaLocation') ?? attribute(node, 'location'))?.trim();
      // A bare fragment points at another schema in the same document.
      if (!location || location.startsWith('#')) return [];
      return [
        { node, from, address: resolveLocation(location, from.base), namespace: attribute(node, 'namespace') ?? '' },
      ];
    });
}

/** False for a schema that Lather has built in. It throws if the document must not be fetched. */
export function mayFetch(
  { address, from, namespace }: { address: string; from: { base: string }; namespace: string },
  source: DocumentSource,
): boolean {
  if (source.isChosen(address)) return true;
  const remote = /^https?:/.test(address);
  if (isStandardNamespace(namespace) && (standardsHosts.test(address) || (remote && address.startsWith(namespace))))
    return false;
  if (standardsHosts.test(address)) {
    throw new LatherError('missing-import', "Lather does not fetch a standard's schema unless you ask it to.", '');
  }
  if (address.startsWith('pasted:')) {
    throw new LatherError('missing-import', 'A pasted WSDL has no folder in which to look for it.', '');
  }
  if (!remote && !(address.startsWith('file:') && from.base.startsWith('file:'))) {
    const reason = address.startsWith('file:')
      ? 'Only a WSDL on this computer may name files on it.'
      : 'It is not an address that Lather can read.';
    throw new LatherError('missing-import', reason, '');
  }
  return true;
}

function reportCase(node: XmlElement, wanted: string, found: string): void {
  const message = `There is no file ${displayAddress(wanted)}. Lather reads ${displayAddress(found)}, which differs only in case.`;
  report(node, 'import-case', 'warning', message);
}

function reportMissing({ node, address, namespace: imported }: Reference, reason: string): MissingImport {
  const namespace = node.local === 'import' ? imported : targetNamespaceOf(node);
  report(node, 'missing-import', 'error', `The import ${displayAddress(address)} could not be loaded. ${reason}`);
  return { address, namespace, reason, standard: standardsHosts.test(address), ...placeOf(node) };
}

function readDocument(address: string, fetched: FetchedDocument, limits: Limits, isRoot: boolean): DefinitionDocument {
  const base = fetched.base ?? address;
  const file = displayAddress(base);
  const { text, finding } = decodeXmlBytes(fetched.bytes, fetched.charset);
  const { source, root } = readDefinitionXml(text, { file, nestingLevels: limits.nestingLevels });
  if (finding) source.findings.push({ ...finding, file });
  source.findings.push(...(fetched.findings ?? []));
  if (root && (isWsdlRoot(root) || (!isRoot && isSchemaRoot(root))))
    return { bytes: fetched.bytes, charset: fetched.charset, address, base, source, root };

  const fault = faultAnswer(root, 'not-wsdl', file);
  if (fault) throw fault;
  const { kind, description } = describeContent(text, root);
  const place = root && kind !== 'html' ? placeOf(root) : { file, line: 1 };
  const subject = isRoot ? 'This' : describePlace({ file });
  const hints: Partial<Record<typeof kind, string>> = {
    login:
      'Log in with a browser, save the WSDL as a file and add that; or ask for an address that needs no login page.',
    schema:
      'A schema describes types but no operations. Ask for the WSDL that imports it: often the service address followed by ?wsdl.',
  };
  const hint =
    hints[kind] ?? 'Check the address in a browser: a WSDL is XML that starts with <definitions> or <description>.';
  throw new LatherError(
    root && kind !== 'html' && kind !== 'login' ? 'not-wsdl' : 'not-xml',
    `${subject} is ${description}, not a WSDL.`,
    hint,
    place,
  );
}
