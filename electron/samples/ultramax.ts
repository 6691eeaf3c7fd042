import { randomUUID } from 'node:crypto';
import { envelopeNode, soapName } from '../soap/message/envelope';
import { faultNode } from '../soap/message/fault';
import { namespaces, qname } from '../soap/xml/names';
import { element, text, writeXml, type ElementNode, type XmlNode } from '../soap/xml/writer';
import { textAt, type SampleReply, type SampleService } from './sample-service';
import wsdl from './ultramax.wsdl?raw';

const namespace = 'urn:UltraMaxService';
const prefixes = new Map([
  [namespaces.envelope11, 'SOAP'],
  [namespace, 'snp'],
]);
const maxSessions = 10_000;

interface User {
  fields: Record<string, string>;
  roles: string[];
}

const user = (
  FirstName: string,
  LastName: string,
  UserID: string,
  Age: string,
  Joined: string,
  roles: string[],
): User => ({
  fields: { FirstName, LastName, UserID, Age, Active: 'true', Joined },
  roles,
});
const demoUser = user('Ada', 'Example', '9007199254740993', '36', '2006-04-01T09:30:00', []);
const users = [demoUser, user('Zoë', 'Sample', '2', '29', '2006-05-17T14:00:00', ['Editor', 'Reviewer'])];

const leaf = (name: string, value: string): ElementNode => element(name, [], [text(value)]);

/** ATL Server cannot tell an empty array from a null one, and writes nil for both. */
function array(name: string, itemType: ReturnType<typeof qname>, items: ElementNode[]): ElementNode {
  if (items.length === 0) return element(name, [{ name: qname(namespaces.xsi, 'nil'), value: '1' }]);
  return element(
    name,
    [{ name: qname(namespaces.encoding11, 'arrayType'), value: { ...itemType, suffix: `[${items.length}]` } }],
    items,
  );
}

function userNode(name: string, { fields, roles }: User): ElementNode {
  const roleNodes = roles.map((role) => leaf('string', role));
  return element(
    name,
    [],
    [
      ...Object.entries(fields).map(([field, value]) => leaf(field, value)),
      array('Roles', qname(namespaces.xsd, 'string'), roleNodes),
    ],
  );
}

function reply(status: number, headers: XmlNode[], body: ElementNode): SampleReply {
  const envelope = envelopeNode('1.1', headers, [body]);
  if (status === 200)
    envelope.attributes.push({ name: soapName('1.1', 'encodingStyle'), value: namespaces.encoding11 });
  return { status, version: '1.1', envelope: writeXml(envelope, { prefixes, indent: '' }) };
}

function fault(message: string): SampleReply {
  return reply(500, [], faultNode('1.1', 'receiver', 'SOAP Server Application Faulted', [text(message)]));
}

/** Imitates ATL Server: no `xsi:type` anywhere, a session in a header, and bare text in a fault's detail. */
export function createUltraMax(): SampleService {
  const sessions = new Set<string>();
  return {
    wsdl,
    refuse: fault,
    answer({ operation, values, headers }, action) {
      if (!operation || values.element.namespace !== namespace) return fault('There is no such method.');
      if (action !== operation.action) return fault(`The SOAPAction must be "${operation.action}".`);
      const respond = (results: XmlNode[], header: XmlNode[] = []): SampleReply =>
        reply(200, header, element(qname(namespace, `${operation.name}Response`), [], results));

      if (operation.name === 'LogOn') {
        if (textAt(values, 'login') !== 'demo' || textAt(values, 'password') !== 'demo')
          return fault('Invalid login or password.');
        const session = randomUUID();
        sessions.add(session);
        if (sessions.size > maxSessions) sessions.delete(sessions.values().next().value ?? '');
        return respond([], [element(qname(namespace, 'm_Header'), [], [leaf('m_SessionID', session)])]);
      }
      if (!sessions.has(textAt(headers, 'm_Header', 'm_SessionID') ?? ''))
        return fault('Invalid session. Call LogOn and send its m_Header.');
      if (operation.name === 'GetUser') return respond([userNode('return', demoUser)]);
      if (operation.name === 'GetTrialPeriodSpan')
        return respond([leaf('start', '2006-04-01T00:00:00'), leaf('end', '2006-05-01T00:00:00')]);

      const filter = textAt(values, 'filter')?.toLowerCase() ?? '';
      const found = users.filter(({ fields }) =>
        `${fields.FirstName} ${fields.LastName}`.toLowerCase().includes(filter),
      );
      return respond([
        array(
          'return',
          qname(namespace, 'CUltraMaxUser'),
          found.map((each) => userNode('CUltraMaxUser', each)),
        ),
      ]);
    },
  };
}
