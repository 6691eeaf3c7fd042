import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { LatherError } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import type { Mapping } from '#shared/workspace/mapping';
import { messageJson, readBody } from '../../electron/exchange/read-body';
import { MappingRegistry } from '../../electron/soap/mapping/registry';
import { loadDefinition } from '../../electron/soap/wsdl/definition';
import { allOperations } from '../../electron/soap/wsdl/find-operation';
import type { Definition } from '../../electron/soap/wsdl/model';
import { envelope } from './wsdl';

export * from './wsdl';

/** Loads a WSDL, and the other documents by their names, from memory. */
export function load(text: string, others: Record<string, string> = {}, base = 'file:///service/') {
  const documents: Record<string, string> = { 'main.wsdl': text, ...others };
  const fetch = async (address: string) => {
    const found = documents[address.replace(base, '')];
    if (found === undefined) throw new LatherError('not-found', 'There is no such file.', '');
    return { bytes: Buffer.from(found) };
  };
  return loadDefinition(`${base}main.wsdl`, { fetch, isChosen: () => false });
}

export const registryFor = (definition?: Definition, mappings: Mapping[] = []) =>
  new MappingRegistry(definition?.schemas).with('request', mappings);

/** An rpc/encoded response to `op`. */
export const encoded = (parameters: string, independent = '') =>
  envelope(
    `<t:opResponse e:encodingStyle="http://schemas.xmlsoap.org/soap/encoding/">${parameters}</t:opResponse>${independent}`,
  );

export function read(xml: string | Buffer, definition?: Definition, mappings?: Mapping[], contentType?: string) {
  return readBody(Buffer.from(xml), contentType, {
    registry: registryFor(definition, mappings),
    operations: definition && allOperations(definition),
    limits: defaultLimits,
  });
}

/** A message in the JSON form of the command line. */
export const decode = (...args: Parameters<typeof read>): any => messageJson(read(...args), defaultLimits);
export const rulesOf = (findings: { rule: string }[]) => findings.map(({ rule }) => rule);

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'lather-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
