import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { remember } from '#shared/collections';
import { LatherError } from '#shared/errors';
import type { Limits } from '#shared/limits';
import type { LearnedDocuments } from '../../bridge/contracts';
import { identifyCall } from '../../bridge/identify-call';
import { limitsOf, registryOf } from '../../settings/levels';
import { loadDefinition } from '../../soap/wsdl/definition';
import type { FetchedDocument } from '../../soap/wsdl/documents';
import { allOperations } from '../../soap/wsdl/find-operation';
import type { Definition } from '../../soap/wsdl/model';
import { readData, writeData } from '../../workspace/data-folder';
import type { History, Recorded } from '../../workspace/history';
import type { Resolved } from '../../workspace/resolve-target';

// The bridge and the inspector are in different threads, so a learned contract goes between them as a file.
// A query may hold a credential, so addresses are kept as digests, and the WSDL's own without its query.
const storedSchema = z.object({
  address: z.string(),
  documents: z.array(z.object({ key: z.string(), charset: z.string().optional(), base64: z.string() })),
});
type Stored = z.infer<typeof storedSchema>;

const digest = (text: string): string => createHash('sha256').update(text).digest('hex');
const pathOf = ({ folder }: History, id: string): string => join(folder, 'contracts', `${id}.json`);

function storedFrom(learned: LearnedDocuments): Stored {
  const [wsdl = ''] = learned.keys();
  const documents = Array.from(learned, ([address, { bytes, charset }]) => ({
    key: digest(address),
    charset,
    base64: Buffer.from(bytes).toString('base64'),
  }));
  return { address: wsdl.replace(/\?.*/s, ''), documents };
}

const ids = new WeakMap<LearnedDocuments, string>();

/** Keeps a contract beside the traffic, once, and gives its id. */
export async function keepLearned(learned: LearnedDocuments, history: History): Promise<string> {
  const id = remember(ids, learned, () => digest(JSON.stringify(storedFrom(learned))));
  if (!existsSync(pathOf(history, id))) await writeData(pathOf(history, id), storedFrom(learned));
  return id;
}

async function load(path: string, limits: Limits): Promise<Definition | undefined> {
  const stored = await readData(path, storedSchema);
  if (!stored) return undefined;
  const fetch = async (address: string): Promise<FetchedDocument> => {
    const wanted = digest(address);
    const found = address === stored.address ? stored.documents[0] : stored.documents.find(({ key }) => key === wanted);
    if (!found) throw new LatherError('not-found', 'It did not pass through the bridge.', 'Give the bridge the WSDL.');
    return { bytes: Buffer.from(found.base64, 'base64'), charset: found.charset };
  };
  return loadDefinition(stored.address, { isChosen: () => false, fetch }, limits);
}

/** Traffic mostly goes to one service, so one contract stays loaded. */
let last: { id: string; definition: Definition | undefined } | undefined;

/** What an exchange is read against, with the contract that the bridge had for it if no service gives one. */
export async function withLearned(
  resolved: Resolved,
  { learned: id, http }: Recorded,
  history: History,
): Promise<Resolved> {
  if (id === undefined || resolved.definition) return resolved;
  const limits = limitsOf(resolved.levels);
  const definition = (last?.id === id && last.definition) || (await load(pathOf(history, id), limits));
  last = { id, definition };
  if (!definition) return resolved;
  const { name, operation } = identifyCall(http.request, allOperations(definition), limits);
  const registry = registryOf(resolved.levels, definition.schemas, name);
  await registry.loadSandbox();
  return { ...resolved, definition, operation, registry };
}
