import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stringify } from 'yaml';
import { startServer } from './servers';
import { documentWsdl, enumeration, envelope, field, sequence } from './wsdl';

/** Writes files by their paths. What is not a string is written as YAML. */
export function writeFiles(root: string, files: Record<string, string | object>) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), typeof content === 'string' ? content : stringify(content));
  }
  return root;
}

const orderFields = [
  field('id', 'xsd:string', 'minOccurs="0"'),
  field('total', 'xsd:decimal'),
  field('paid', 'xsd:boolean'),
  field('at', 'xsd:dateTime'),
  field('state', 't:State'),
  field('Error', 'xsd:string', 'minOccurs="0"'),
  field('line', 't:Line', 'minOccurs="0" maxOccurs="unbounded"'),
].join('');
export const orderWsdl = documentWsdl(
  orderFields,
  enumeration('State', 'OPEN', 'FAILED') + sequence(field('sku') + field('count', 'xsd:int'), 'Line'),
);

export const serviceFiles = (name: string, wsdl: string, more: object = {}) => ({
  [`services/${name}/service.yaml`]: { name, ...more },
  [`services/${name}/definition/index.yaml`]: { documents: [{ file: 'a.wsdl', address: 'file:///a.wsdl' }] },
  [`services/${name}/definition/a.wsdl`]: wsdl,
});

const line = (sku: string, count: number) => `<line><sku>${sku}</sku><count>${count}</count></line>`;
const order = (id: string, error = '', lines = line('A', 1) + line('B', 2)) =>
  envelope(
    `<opResponse xmlns="urn:test">${id}<total>44.80</total><paid>true</paid><at>2024-03-01T10:00:00Z</at><state>OPEN</state>${error}${lines}</opResponse>`,
  );
const good = order('<id>A-1</id>');
const fault = envelope(
  '<e:Fault><faultcode>e:Server</faultcode><faultstring>NullPointerException</faultstring><detail><why>crash</why></detail></e:Fault>',
);

const answers: Record<string, [status: number, body: string]> = {
  good: [200, good],
  'no-id': [200, order('')],
  'no-lines': [200, order('', '', '')],
  'one-line': [200, order('', '', line('A', 1))],
  rejected: [200, order('', '<Error>Out of stock</Error>')],
  fault: [500, fault],
  'fault-200': [200, fault],
  'good-500': [500, good],
  cut: [200, good.slice(0, good.indexOf('<line>') + 3)],
  hollow: [200, envelope('')],
  page: [200, '<html><body>Down for maintenance</body></html>'],
  'page-401': [401, '<html><body>Sign in</body></html>'],
  'empty-200': [200, ''],
  'empty-202': [202, ''],
};

/** Gives the answer that the path names, or one of `more`. */
export function startOrderServer(more: Record<string, string> = {}) {
  return startServer(({ url }, response) => {
    const name = url.slice(1).split('?')[0];
    const [status, body] = answers[name] ?? [200, more[name]];
    response.writeHead(status, { 'Content-Type': 'text/xml' }).end(body);
  });
}

/** A request to `{{host}}` that gets this answer. */
export const ask = (answer: string, more: object = {}) => ({
  name: answer,
  endpoint: `{{host}}/${answer}`,
  envelope: envelope('<t:op/>'),
  ...more,
});

export const withContract = { service: 'Orders', operation: 'op' };
export const value = (path: string, is: string, wanted?: string) => ({ type: 'value', path, is, value: wanted });
