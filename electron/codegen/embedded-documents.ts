import { LatherError } from '#shared/errors';
import { parseUrl } from '#shared/http';
import type { Limits } from '#shared/limits';
import { documentAt } from '../soap/wsdl/addresses';
import { loadDefinition } from '../soap/wsdl/definition';
import { isWsdlRoot, resolveLocation, type DocumentSource } from '../soap/wsdl/documents';
import type { Definition } from '../soap/wsdl/model';
import { relocate } from '../soap/wsdl/relocate';

export interface EmbeddedDocument {
  name: string;
  text: string;
}

/** An HTTP address without its credentials. Any other address gives undefined, because it may be a local path. */
export function publicAddress(written: string): string | undefined {
  const address = written.trim();
  if (!/^https?:\/\//i.test(address) || !parseUrl(address)) return undefined;
  return address.replace(/^(\w+:\/\/)[^/?#]*@/, '$1');
}

/** Gives the documents neutral names, so that the client does not reveal where they were read from. */
export function embedDocuments({ documents }: Definition): EmbeddedDocument[] {
  const named = documents.map((document, index) => ({
    ...document,
    name: `document-${index + 1}.${isWsdlRoot(document.root) ? 'wsdl' : 'xsd'}`,
  }));
  return named.map(({ name, root, base }) => ({
    name,
    text: relocate(root, {
      address: (written) => (publicAddress(written) === written ? undefined : (publicAddress(written) ?? '')),
      location: (written) => written && (documentAt(named, resolveLocation(written, base))?.name ?? 'not-embedded'),
    }).replace(/\r\n?/g, '\n'),
  }));
}

const origin = 'embedded:///';

/** Reads no file and uses no network. */
export function loadEmbedded(documents: readonly EmbeddedDocument[], limits: Limits): Promise<Definition> {
  const texts = new Map(documents.map(({ name, text }) => [origin + name, text]));
  const source: DocumentSource = {
    isChosen: (address) => texts.has(address),
    fetch: async (address) => {
      const text = texts.get(address);
      if (text !== undefined) return { bytes: Buffer.from(text), charset: 'utf-8' };
      throw new LatherError('missing-import', 'The client does not hold this document.', 'Generate it again.');
    },
  };
  return loadDefinition(origin + (documents[0]?.name ?? ''), source, limits);
}
