import { posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { LatherError, toErrorData } from '#shared/errors';
import { parseUrl } from '#shared/http';

import { loadDefinition } from '../../soap/wsdl/definition';
import { resolveLocation, type DocumentSource } from '../../soap/wsdl/documents';
import type { Definition } from '../../soap/wsdl/model';
import { child, childrenNamed, type XmlElement } from '../../soap/xml/element';
import { outerXml } from '../../soap/xml/fragment';
import { attributeAt, textAt } from './config';
import { nearbyFile, nearbyFileIgnoringCase, outsidePath, readNearbyFile, rootAdvice } from './nearby-files';
import type { Reading } from './reading';

const addressOf = (location: string): string => resolveLocation(location.trim(), 'file:///');

/** SoapUI finds a part whatever its case, its slashes and its percent-encoding. */
function keyOf(location: string): string {
  const address = addressOf(location.replace(/%5C/gi, '/'));
  return address
    .replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString())
    .toLowerCase();
}

export interface Cache {
  address: string;
  parts: Map<string, string>;
}

/** The project's cached copy of an interface's WSDL. Undefined if there is none, or it lacks its root document. */
export function cacheOf(element: XmlElement): Cache | undefined {
  const cache = child(element, 'definitionCache');
  const parts = new Map<string, string>();
  let address: string | undefined;
  for (const part of childrenNamed(cache, 'part')) {
    const [embedded] = child(part, 'content')?.children ?? [];
    const url = textAt(part, 'url');
    parts.set(keyOf(url), embedded ? outerXml(embedded, true) : textAt(part, 'content').trimStart());
    if (url && keyOf(url) === keyOf(attributeAt(cache, 'rootPart'))) address = addressOf(url);
  }
  return address === undefined ? undefined : { address, parts };
}

function cachedSource({ parts }: Cache): DocumentSource {
  return {
    isChosen: (address) => parts.has(keyOf(address)),
    fetch: async (address) => {
      const text = parts.get(keyOf(address));
      if (text === undefined) throw new LatherError('missing-import', 'The project has no copy of it.', '');
      return { bytes: Buffer.from(text), charset: 'utf-8' };
    },
  };
}

function nearbySource(reading: Reading): DocumentSource {
  return {
    isChosen: () => false,
    fetch: async (address) => {
      const bytes = address.startsWith('file:') ? await readNearbyFile(reading, address) : undefined;
      if (bytes) return { bytes };
      const alike = address.startsWith('file:') ? await nearbyFileIgnoringCase(reading, address) : undefined;
      const found = alike && (await readNearbyFile(reading, alike));
      if (!found)
        throw new LatherError(
          'missing-import',
          `It is not in the project's folder.${address.startsWith('file:') ? rootAdvice(reading, address) : ''}`,
          '',
        );
      return { bytes: found, base: pathToFileURL(alike).href };
    },
  };
}

/** The WSDL from the project's cache or folder, never from the network. A string says why there is none. */
export async function definitionOf(reading: Reading, location: string, cache?: Cache): Promise<Definition | string> {
  try {
    if (cache) return await loadDefinition(cache.address, cachedSource(cache), reading.limits);
    const remote = /^https?:/i.test(location) ? parseUrl(location)?.pathname : undefined;
    const written = remote === undefined ? location.replace(/^\$\{projectDir\}/, '.') : posix.basename(remote);
    const path = await nearbyFile(reading, written);
    if (path) return await loadDefinition(pathToFileURL(path).href, nearbySource(reading), reading.limits);
    const advice = rootAdvice(reading, written);
    if (advice) return `Its WSDL is outside the project's folder.${advice}`;
    if (written.startsWith('..'))
      return `Its WSDL is not where the project says. No file that may be read is at ${outsidePath(reading, written)}.`;
    return 'The project holds no copy of its WSDL, and an import fetches nothing.';
  } catch (error) {
    const { code, message } = toErrorData(error);
    if (code === 'limit') throw error;
    return `Its WSDL cannot be read. ${message}`;
  }
}
