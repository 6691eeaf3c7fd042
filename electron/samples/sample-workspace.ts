import { existsSync } from 'node:fs';

import type { RequestFile } from '#shared/workspace/files';
import { serviceId, workspaceId } from '#shared/workspace/ids';
import type { Mapping } from '#shared/workspace/mapping';
import type { Router, ServiceFile } from '#shared/workspace/service';
import { encodingOf, registryOf, type Level } from '../exchange/levels';
import { readDescriptor } from '../soap/mapping/descriptor';
import { routerBinding, routerDefinition } from '../soap/mapping/router-definition';
import { encodeMessage } from '../soap/message/encode-message';
import type { InputObject } from '../soap/message/input-value';
import { findOperation } from '../soap/wsdl/find-operation';
import type { Definition } from '../soap/wsdl/model';
import { addService } from '../workspace/add-service';
import { Workspace } from '../workspace/workspace';
import descriptorText from './addressbook-descriptor.xml?raw';
import type { SampleServer } from './server';

/** The request to open for a newcomer. */
export const firstSampleRequest = 'collections/Stock quotes/Get a quote.yaml';

const demo = (local: string): string => `{urn:xml-soap-address-demo}${local}`;
const fields = (types: Record<string, string>): { name: string; type: string }[] =>
  Object.entries(types).map(([name, type]) => ({ name, type }));

const addressBookRouter: Router = {
  namespace: 'urn:www-oracle-com:AddressBook',
  methods: [
    { name: 'addEntry', parameters: fields({ name: 'xsd:string', address: demo('address') }) },
    { name: 'getAddressFromName', parameters: fields({ name: 'xsd:string' }) },
    { name: 'getAllListings', encodingStyle: 'literal-xml', parameters: [] },
    { name: 'putListings', parameters: [{ name: 'el', encodingStyle: 'literal-xml' }] },
    { name: 'getSum', parameters: fields({ integerArray: 'xsd:int[]' }) },
  ],
};

const beanFields: Record<string, Record<string, string>> = {
  [demo('address')]: {
    streetNum: 'xsd:int',
    streetName: 'xsd:string',
    city: 'xsd:string',
    state: 'xsd:string',
    zip: 'xsd:int',
    phoneNumber: demo('phone'),
  },
  [demo('phone')]: { areaCode: 'xsd:int', exchange: 'xsd:string', number: 'xsd:string' },
};

const address = {
  streetNum: 7,
  streetName: 'Mill Lane',
  city: 'Sampleville',
  state: 'CA',
  zip: 90001,
  phoneNumber: { areaCode: 555, exchange: '010', number: '0142' },
};
const listings =
  '<AddressBook><Listing><Name>Cy Example</Name><Address><StreetNum>3</StreetNum><City>Testburg</City></Address></Listing></AddressBook>';

type Step = [name: string, operation: string, values?: InputObject, binding?: string];

interface Sample {
  path: string;
  service: ServiceFile;
  collection: string;
  steps: Step[];
}

function samples(): Sample[] {
  const beans = readDescriptor(descriptorText).services[0]?.mappings.map((bean): Mapping => ({
    ...bean,
    fields: fields(beanFields[String(bean.type)] ?? {}),
  }));
  return [
    {
      path: 'ultramax',
      service: {
        name: 'UltraMax',
        settings: { encoding: { preset: 'atl-server' } },
        soapHeaders: [
          {
            except: ['LogOn'],
            xml: '<um:m_Header xmlns:um="urn:UltraMaxService">\n  <m_SessionID>{{m_SessionID}}</m_SessionID>\n</um:m_Header>',
          },
        ],
        captures: [{ variable: 'm_SessionID', from: 'headers', path: 'm_Header.m_SessionID' }],
      },
      collection: 'Account smoke test',
      steps: [
        ['Log on', 'LogOn', { login: 'demo', password: 'demo' }],
        ['Read the current user', 'GetUser'],
        ['Empty user list', 'GetUsers', { filter: 'nobody' }],
        ['Trial period', 'GetTrialPeriodSpan'],
        ['Wrong password', 'LogOn', { login: 'demo', password: 'wrong' }],
      ],
    },
    {
      path: 'addressbook',
      service: { name: 'AddressBook', router: addressBookRouter, mappings: beans },
      collection: 'Address book',
      steps: [
        ['Add an entry', 'addEntry', { name: 'Bo Example', address }],
        ['Look up a name', 'getAddressFromName', { name: 'Ada Example' }],
        ['List everything', 'getAllListings'],
        ['Put listings', 'putListings', { el: { $xml: listings } }],
        ['Add up numbers', 'getSum', { integerArray: [1, 2, 3] }],
      ],
    },
    {
      path: 'stockquote',
      service: { name: 'StockQuote' },
      collection: 'Stock quotes',
      steps: [
        ['Get a quote', 'quoteForSymbol', { symbol: 'ACME' }],
        ['Get a quote in SOAP 1.2', 'quoteForSymbol', { symbol: 'ORCL' }, 'StockQuoteServiceSoap12Http'],
        ['Unknown symbol', 'quoteForSymbol', { symbol: 'NOPE' }],
      ],
    },
  ];
}

/** Writes what is missing of the sample workspace, and points it at the server. The user's changes stay. */
export async function writeSampleWorkspace(root: string, server: SampleServer): Promise<Workspace> {
  const workspace = await Workspace.open(root, 'Samples');
  await pointAtSamples(workspace, server);
  for (const [index, sample] of samples().entries()) {
    if (!existsSync(workspace.pathOf(serviceId(sample.service.name))))
      await writeSample(workspace, sample, index + 1, server);
  }
  return workspace;
}

export function pointAtSamples(workspace: Workspace, { origin }: SampleServer): Promise<void> {
  return workspace.change('workspace', workspaceId, (file) => ({
    ...file,
    variables: { ...file.variables, samples: origin },
  }));
}

async function writeSample(
  workspace: Workspace,
  { path, service, collection, steps }: Sample,
  position: number,
  server: SampleServer,
): Promise<void> {
  const wsdl = service.router ? undefined : server.definitions.get(path);
  const levels: Level[] = [{ layer: 'service', name: service.name, scope: service }];
  const registry = registryOf(levels, wsdl?.schemas, undefined);
  const definition: Definition = wsdl ?? routerDefinition(addressBookRouter, registry);
  const ports = (wsdl?.bindings.map(({ name }) => name) ?? [routerBinding]).map((binding) => ({
    binding,
    endpoint: `{{samples}}/${path}`,
  }));
  const folderName = await addService(
    workspace,
    { ...service, source: wsdl && `{{samples}}/${path}?wsdl`, ports },
    wsdl,
  );

  const folder = await workspace.freeId('folder', collection);
  await workspace.write('folder', folder, { name: collection, position });
  for (const [index, [name, id, values = {}, bindingName]] of steps.entries()) {
    const { binding, operation } = findOperation(definition, id, bindingName);
    const envelope = encodeMessage(
      operation.messages().input,
      values,
      {},
      { version: operation.soapVersion, registry, encoding: encodingOf(levels) },
    );
    const request: RequestFile = {
      name,
      position: index + 1,
      service: folderName,
      binding: binding.name,
      operation: id,
      envelope,
    };
    await workspace.write('request', await workspace.freeId('request', name, folder), request);
  }
}
