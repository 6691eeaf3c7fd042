// Turns a WS-MetadataExchange document into an ordinary WSDL with imports, so that nothing else has to know of it.
import { LatherError, toErrorData } from '#shared/errors';
import type { Finding } from '#shared/findings';
import { megabyte, type Limits } from '#shared/limits';
import { decodeXmlBytes } from '../xml/charset';
import { describeContent } from '../xml/describe-content';
import { attribute, child, findingAt, type XmlElement } from '../xml/element';
import { outerXml } from '../xml/fragment';
import { isSchemaNamespace } from '../xml/names';
import { readDefinitionXml, reportMalformed } from '../xml/read-definition';
import { isSchemaRoot } from '../xsd/schema-index';
import { displayAddress, resolveLocation } from './addresses';
import { definitionTooLarge, isWsdlRoot, mayFetch, tooManyDocuments } from './documents';
import type { DocumentSource, FetchedDocument } from './documents';
import { FaultAnswer } from './fault-answer';
import { linkParts, type Part } from './metadata-links';
import { mayHoldMetadata, pointerOf, sectionsOf, type Section } from './metadata-sections';

const isDocument = (root: XmlElement): boolean => isWsdlRoot(root) || isSchemaRoot(root);

/** Gathers the documents of the sections, following those that point elsewhere. */
class Gathering {
  readonly parts: Part[] = [];
  readonly policies: string[] = [];
  readonly findings: Finding[] = [];
  private readonly followed = new Set<string>();
  private bytes = 0;

  constructor(
    private readonly source: DocumentSource,
    private readonly limits: Limits,
  ) {}

  read({ bytes, charset }: FetchedDocument, base: string): XmlElement | undefined {
    this.count(bytes.length);
    const file = displayAddress(base);
    const { text, finding } = decodeXmlBytes(bytes, charset);
    const { root, source } = readDefinitionXml(text, { file, nestingLevels: this.limits.nestingLevels });
    if (finding) source.findings.push({ ...finding, file });
    return root;
  }

  async addSections(root: XmlElement, sections: readonly Section[], base: string): Promise<void> {
    reportMalformed(root.source);
    this.findings.push(...root.source.findings);
    for (const section of sections) {
      const { content, dialect } = section;
      const pointer = pointerOf(section);
      if (isDocument(content)) this.addInline(section, base);
      else if (content.local === 'Policy') this.policies.push(outerXml(content, true));
      else if (pointer && /^$|wsdl|XMLSchema|mex/i.test(dialect)) await this.follow(section, pointer, base);
      else {
        const message = `The metadata has a section of the kind ${dialect || content.name}, which Lather does not use.`;
        this.findings.push(findingAt(content, 'unused-metadata', 'info', message));
      }
    }
  }

  private count(bytes: number): void {
    this.bytes += bytes;
    if (this.bytes > this.limits.definitionMegabytes * megabyte) throw definitionTooLarge(this.limits);
    if (Math.max(this.parts.length, this.followed.size) > this.limits.definitionDocuments)
      throw tooManyDocuments(this.limits);
  }

  private addInline({ content, identifier }: Section, base: string): void {
    const xml = outerXml(content, true);
    // The declarations that it borrows are all that it adds to the size.
    this.count(xml.length - (content.end - content.start));
    const address = resolveLocation(`?section=${this.parts.length + 1}`, base);
    const { root = content } = readDefinitionXml(xml, { nestingLevels: this.limits.nestingLevels });
    this.addDocument(root, identifier, address, { bytes: Buffer.from(xml), base: address });
  }

  private addDocument(root: XmlElement, identifier: string, address: string, fetched: FetchedDocument): void {
    // References may lead to the same document twice, which must not define everything twice.
    if (this.parts.some((part) => part.root?.source.text === root.source.text)) return;
    const namespace = attribute(root, 'targetNamespace')?.trim() ?? '';
    this.parts.push({ address, identifier, namespace, isSchema: isSchemaRoot(root), root, fetched });
  }

  private async follow(
    section: Section,
    pointer: { location: string; headers?: string[] },
    from: string,
  ): Promise<void> {
    const { identifier, dialect } = section;
    const address = resolveLocation(pointer.location, from);
    const key = JSON.stringify([address, pointer.headers]);
    if (this.followed.has(key)) return;
    this.followed.add(key);
    this.count(0);
    try {
      if (!mayFetch({ address, from: { base: from }, namespace: identifier }, this.source)) return;
      await this.addFetched(address, identifier, pointer.headers);
    } catch (failure) {
      const { code } = toErrorData(failure);
      if (code === 'limit' || code === 'cancelled') throw failure;
      // It becomes an import that fails, and is reported like any other.
      this.parts.push({ address, identifier, namespace: identifier, isSchema: isSchemaNamespace(dialect), failure });
    }
  }

  private async addFetched(address: string, identifier: string, headers: string[] | undefined): Promise<void> {
    const add = async (fetched: FetchedDocument): Promise<void> => {
      const { base = address } = fetched;
      const root = this.read(fetched, base);
      const sections = sectionsOf(root);
      if (root && sections) return this.addSections(root, sections, base);
      if (root && isDocument(root)) return this.addDocument(root, identifier, address, { ...fetched, base });
      const { description } = describeContent(decodeXmlBytes(fetched.bytes, fetched.charset).text, root);
      throw new LatherError('not-wsdl', `It is ${description}, not a WSDL or a schema.`, '');
    };
    try {
      await add(await this.source.fetch(address));
    } catch (error) {
      // An endpoint is posted to only once it has answered a GET with something else.
      const hasAnswered = ['http-status', 'not-wsdl'].includes(toErrorData(error).code) && /^https?:/.test(address);
      if (!headers || !hasAnswered || !this.source.fetchMetadata) throw error;
      await add(await this.source.fetchMetadata(address, headers));
    }
  }
}

/** The WSDL that says the most of the service: where it is, or failing that how it is bound. */
function mainPartOf(parts: readonly Part[], file: string): Part {
  const wsdls = parts.filter(({ root, isSchema }) => root && !isSchema);
  const main =
    wsdls.find(({ root }) => child(root, 'service')) ?? wsdls.find(({ root }) => child(root, 'binding')) ?? wsdls[0];
  if (main) return main;
  const failed = parts.find(({ root, isSchema }) => !root && !isSchema);
  if (!failed) {
    const hint = 'The service may not publish its metadata. Ask for its WSDL.';
    throw new LatherError('not-wsdl', 'This WS-MetadataExchange document holds no WSDL.', hint, { file });
  }
  const message = `The metadata says that the WSDL is at ${displayAddress(failed.address)}, which could not be loaded.`;
  const cause = toErrorData(failed.failure);
  const Failure = failed.failure instanceof FaultAnswer ? FaultAnswer : LatherError;
  throw new Failure('missing-import', `${message} ${cause.message}`, 'Open that address, or a copy of it.', { file });
}

/** A source that gives what `source` does, except that metadata at `address` is taken apart into its documents. */
export async function unpackingMetadata(
  address: string,
  source: DocumentSource,
  limits: Limits,
): Promise<DocumentSource> {
  const first = await source.fetch(address);
  const documents = new Map([[address, first]]);
  const failures = new Map<string, unknown>();
  const { base = address } = first;
  const gathering = new Gathering(source, limits);
  const start = decodeXmlBytes(first.bytes.subarray(0, 16 * 1024), first.charset).text;
  const root = mayHoldMetadata(start) ? gathering.read(first, base) : undefined;
  const sections = sectionsOf(root);
  if (root && sections) {
    await gathering.addSections(root, sections, base);
    const { parts, policies, findings } = gathering;
    const main = mainPartOf(parts, displayAddress(base));
    for (const [part, fetched] of linkParts(parts, main, policies)) {
      documents.set(part.address, fetched);
      if (part === main) documents.set(address, { ...fetched, findings });
    }
    for (const part of parts) if (!part.root) failures.set(part.address, part.failure);
  }
  return {
    isChosen: (wanted) => (wanted !== address && documents.has(wanted)) || source.isChosen(wanted),
    fetch: async (wanted) => {
      if (failures.has(wanted) && !documents.has(wanted)) throw failures.get(wanted);
      return documents.get(wanted) ?? source.fetch(wanted);
    },
  };
}
