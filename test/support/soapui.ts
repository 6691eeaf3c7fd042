import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defaultLimits } from '#shared/limits';
import type { RequestFile } from '#shared/workspace/files';
import type { ImportedItem } from '../../electron/importers/imported';
import { readSoapUiProject } from '../../electron/importers/soapui/read-project';
import { escapeAttribute as escaped } from '../../electron/soap/xml/escape';
import { documentWsdl, envelope, field, temporaryFolder } from './soap';

// The pieces of a SoapUI project, for a service with the one operation `op`.

export const tags = (children: Record<string, string | number | boolean>) =>
  Object.entries(children)
    .map(([name, value]) => `<${name}>${escaped(String(value))}</${name}>`)
    .join('');

export const properties = (values: Record<string, string>) =>
  `<properties>${Object.entries(values)
    .map(([name, value]) => `<property>${tags({ name, value })}</property>`)
    .join('')}</properties>`;

export const settings = (values: Record<string, string>) =>
  `<settings>${Object.entries(values)
    .map(([id, value]) => `<setting id="any.Prefix@${id}">${escaped(value)}</setting>`)
    .join('')}</settings>`;

export const wsdl = documentWsdl(field('text'), '', { address: 'http://service.invalid/' });
export const message = (text: string, header = '', name = 'op') =>
  envelope(`<${name} xmlns="urn:test"><text>${text}</text></${name}>`, header);
export const answer = (text: string) => message(text, '', 'opResponse');

export const cache = (parts: Record<string, string>) =>
  `<definitionCache type="TEXT" rootPart="${Object.keys(parts)[0]}">${Object.entries(parts)
    .map(([url, content]) => `<part>${tags({ url, content })}</part>`)
    .join('')}</definitionCache>`;

const bindingName = /<binding name="(\w+)"/.exec(wsdl)[1];

export const soapInterface = (endpoint: string, calls = '', definition = cache({ 'file:/old/a.wsdl': wsdl })) =>
  `<interface type="wsdl" name="Echo" id="echo" bindingName="{urn:test}${bindingName}" definition="file:/old/a.wsdl">${definition}` +
  `<endpoints>${tags({ endpoint })}</endpoints><operation name="op" bindingOperationName="op" action="urn:saved">${calls}</operation></interface>`;

export const call = (name: string, request: string, more = '', attributes = '') =>
  `<call name="${name}" ${attributes}>${tags({ request })}${more}</call>`;

export const step = (type: string, name: string, config: string, attributes = '') =>
  `<testStep type="${type}" name="${name}" ${attributes}><config>${config}</config></testStep>`;

export const send = (name: string, text: string, more = '', attributes = '') =>
  step(
    'request',
    name,
    `${tags({ interface: 'Echo', operation: 'op' })}<request>${tags({ request: message(text) })}${more}</request>`,
    attributes,
  );

export const assertion = (type: string, configuration: Parameters<typeof tags>[0] = {}) =>
  `<assertion type="${type}"><configuration>${tags(configuration)}</configuration></assertion>`;

export const testCase = (name: string, content: string, attributes = '') =>
  `<testCase name="${name}" id="${name}" searchProperties="true" ${attributes}>${content}</testCase>`;

export const suite = (name: string, content: string) => `<testSuite name="${name}">${content}</testSuite>`;

export const project = (content: string, attributes = '') =>
  `<soapui-project name="Project" xmlns="http://eviware.com/soapui/config" ${attributes}>${content}</soapui-project>`;

export function projectFile(content: string, folder = temporaryFolder(), attributes = '') {
  const path = join(folder, 'a-soapui-project.xml');
  writeFileSync(path, project(content, attributes));
  return path;
}

export const readProject = (content: string, limits = defaultLimits, attributes = '') =>
  readSoapUiProject({ bytes: Buffer.from(project(content, attributes)) }, limits);

export const requestsIn = (items: ImportedItem[]): RequestFile[] =>
  items.flatMap((item) => (item.items ? requestsIn(item.items) : [item.file as RequestFile]));
