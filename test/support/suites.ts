import { defaultLimits } from '#shared/limits';
import type { FolderFile, RequestFile } from '#shared/workspace/files';
import { openDefinition } from '../../electron/sources/open-definition';
import { MappingRegistry } from '../../electron/soap/mapping/registry';
import { encodeMessage } from '../../electron/soap/message/encode-message';
import { findOperation } from '../../electron/soap/wsdl/find-operation';
import { addService } from '../../electron/workspace/add-service';
import { Workspace } from '../../electron/workspace/workspace';

export type Item = Partial<RequestFile & FolderFile> & { name: string; items?: Item[] };

/** Writes requests, and folders of `items`, in order. */
export async function writeItems(workspace: Workspace, items: Item[], parent?: string) {
  for (const [index, { items: inner, ...file }] of items.entries()) {
    const kind = inner ? 'folder' : 'request';
    const id = await workspace.freeId(kind, file.name, parent);
    await workspace.write(kind, id, { position: index + 1, ...(!inner && { envelope: '' }), ...file });
    if (inner) await writeItems(workspace, inner, id);
  }
}

/** Adds a service, and gives a function that makes requests to it. */
export async function serviceIn(workspace: Workspace, name: string, address: string) {
  const definition = await openDefinition(address, { timeout: 60, limits: defaultLimits });
  const service = await addService(workspace, { name }, definition);
  return (id: string, values = {}) => {
    const { binding, operation } = findOperation(definition, id);
    const options = { version: operation.soapVersion, registry: new MappingRegistry(definition.schemas) };
    const envelope = encodeMessage(operation.messages().input, values, {}, options);
    return { service, binding: binding.name, operation: id, envelope };
  };
}

export const stackSuiteSteps = 10;

/** The collection "Real servers": a session, cookies, faults and encoded values on ASMX and Axis. */
export async function writeStackSuite(folder: string, monoOrigin: string, axisOrigin: string) {
  const workspace = await Workspace.open(folder, 'Stacks');
  const asmx = await serviceIn(workspace, 'Directory', `${monoOrigin}/Doc.asmx`);
  const axis = await serviceIn(workspace, 'Book', `${axisOrigin}/axis/services/AddressBook`);
  const equals = (path: string, value: string) => ({ type: 'value', path, is: 'equals', value }) as const;
  const xml = '<SessionHeader xmlns="http://example.com/directory/"><SessionId>{{session}}</SessionId></SessionHeader>';
  const directory: Item[] = [
    {
      name: 'Log on',
      ...asmx('LogOn', { UserName: 'alice', Password: 'secret' }),
      step: { phase: 'setup' },
      captures: [{ variable: 'session', from: 'headers', path: 'SessionHeader.SessionId' }],
    },
    {
      name: 'Read a user',
      ...asmx('GetUser', { UserID: 7 }),
      soapHeaders: [{ xml }],
      checks: [{ type: 'valid' }, equals('GetUserResult.Balance', '10.5'), { type: 'contains', text: "O'Neil & <Co>" }],
    },
    {
      name: 'No session',
      ...asmx('GetUser', { UserID: 7 }),
      checks: [{ type: 'fault', code: 'Client', text: 'E_NO_SESSION' }],
    },
    { name: 'First visit', ...asmx('CountCalls'), checks: [equals('CountCallsResult', '1')] },
    {
      name: 'Third visit',
      ...asmx('CountCalls'),
      step: { poll: { every: 0, for: 20 } },
      checks: [equals('CountCallsResult', '3')],
    },
    {
      name: 'Divide',
      ...asmx('Divide', { A: 7, B: 2 }),
      checks: [{ type: 'snapshot', values: { DivideResult: false, Quotient: 3, Remainder: 1 } }],
    },
  ];
  const book: Item[] = [
    {
      name: 'Look up',
      ...axis('getAddressFromName', { name: 'Alice' }),
      captures: [{ variable: 'city', from: 'values', path: 'getAddressFromNameReturn.city' }],
      checks: [{ type: 'valid' }, { type: 'value', path: 'getAddressFromNameReturn.state', is: 'nil' }],
    },
    {
      name: 'Shared references',
      ...axis('getRepeated', { name: 'Alice', count: 3 }),
      checks: [
        { type: 'value', path: 'getRepeatedReturn', is: 'count', value: '3' },
        equals('getRepeatedReturn[2].city', '{{city}}'),
      ],
    },
    {
      name: 'Listings',
      ...axis('getAllListings'),
      checks: [{ type: 'xpath', expression: '//*:Listing[@name = "Alice"]/*:City', expected: '{{city}}' }],
    },
    {
      name: 'Fail',
      ...axis('fail', { message: 'no' }),
      checks: [
        { type: 'fault', code: 'Server' },
        { type: 'status', codes: '5xx' },
      ],
    },
  ];
  await writeItems(workspace, [
    {
      name: 'Real servers',
      items: [
        { name: 'ASMX', items: directory },
        { name: 'Axis', items: book },
      ],
    },
  ]);
}
