import type { Check, Comparison } from '#shared/workspace/checks';
import type { RequestFile } from '#shared/workspace/files';
import type { Mapping } from '#shared/workspace/mapping';
import type { Router, ServiceFile } from '#shared/workspace/service';
import { readDescriptor } from '../soap/mapping/descriptor';
import type { InputObject } from '../soap/message/input-value';
import descriptorText from './addressbook-descriptor.xml?raw';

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

export interface SampleStep extends Pick<RequestFile, 'name' | 'binding' | 'step' | 'checks'> {
  operation: string;
  values?: InputObject;
}

const value = (path: string, is: Comparison, wanted?: string): Check => ({ type: 'value', path, is, value: wanted });

export interface Sample {
  path: string;
  service: ServiceFile;
  collection: string;
  steps: SampleStep[];
  /** A folder that runs once for each row of a CSV file. */
  table?: { folder: string; file: string; csv: string; steps: SampleStep[] };
}

export function samples(): Sample[] {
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
        {
          name: 'Log on',
          operation: 'LogOn',
          values: { login: 'demo', password: 'demo' },
          step: { phase: 'setup' },
          checks: [
            { type: 'no-fault' },
            { type: 'value', from: 'headers', path: 'm_Header.m_SessionID', is: 'present' },
          ],
        },
        {
          name: 'Read the current user',
          operation: 'GetUser',
          checks: [value('return.FirstName', 'equals', 'Ada'), value('return.UserID', 'equals', '9007199254740993')],
        },
        {
          name: 'Empty user list',
          operation: 'GetUsers',
          values: { filter: 'nobody' },
          checks: [value('return', 'nil')],
        },
        {
          name: 'Trial period',
          operation: 'GetTrialPeriodSpan',
          checks: [{ type: 'snapshot', values: { start: '2006-04-01T00:00:00', end: '2006-05-01T00:00:00' } }],
        },
        {
          name: 'Wrong password',
          operation: 'LogOn',
          values: { login: 'demo', password: 'wrong' },
          checks: [{ type: 'fault', code: 'Server', text: 'Invalid login' }],
        },
      ],
    },
    {
      path: 'addressbook',
      service: { name: 'AddressBook', router: addressBookRouter, mappings: beans },
      collection: 'Address book',
      steps: [
        {
          name: 'Add an entry',
          operation: 'addEntry',
          values: { name: 'Bo Example', address },
          checks: [{ type: 'no-fault' }],
        },
        {
          name: 'Look up a name',
          operation: 'getAddressFromName',
          values: { name: 'Ada Example' },
          checks: [value('return.zip', 'equals', '12345')],
        },
        {
          name: 'List everything',
          operation: 'getAllListings',
          checks: [
            {
              type: 'xpath',
              expression: '//Listing[Name = "Ada Example"]/Address/City',
              expected: '<City>Example*</City>',
              wildcards: true,
            },
          ],
        },
        {
          name: 'Put listings',
          operation: 'putListings',
          values: { el: { $xml: listings } },
          checks: [value('return', 'at-least', '1')],
        },
        {
          name: 'Add up numbers',
          operation: 'getSum',
          values: { integerArray: [1, 2, 3] },
          checks: [{ type: 'script', script: 'assert.equal(response.values.return, 1 + 2 + 3);\n' }],
        },
      ],
    },
    {
      path: 'stockquote',
      service: { name: 'StockQuote' },
      collection: 'Stock quotes',
      steps: [
        {
          name: 'Get a quote',
          operation: 'quoteForSymbol',
          values: { symbol: 'ACME' },
          checks: [{ type: 'valid' }, value('return.price', 'greater-than', '0')],
        },
        {
          name: 'Get a quote in SOAP 1.2',
          operation: 'quoteForSymbol',
          values: { symbol: 'ORCL' },
          binding: 'StockQuoteServiceSoap12Http',
          checks: [{ type: 'no-fault' }, { type: 'header', header: 'Content-Type', is: 'contains', value: 'soap+xml' }],
        },
        {
          name: 'Unknown symbol',
          operation: 'quoteForSymbol',
          values: { symbol: 'NOPE' },
          checks: [{ type: 'fault', code: 'Client', text: 'NOPE' }],
        },
      ],
      table: {
        folder: 'Price list',
        file: 'data/prices.csv',
        csv: 'symbol,price\nACME,42.50\nMSFT,27.75\nIBM,96.50\n',
        steps: [
          {
            name: 'Check a price',
            operation: 'quoteForSymbol',
            values: { symbol: '{{symbol}}' },
            checks: [value('return.price', 'equals', '{{price}}')],
          },
        ],
      },
    },
  ];
}
