import { isRecord } from '#shared/collections';
import { MappingRegistry } from '../soap/mapping/registry';
import { readArrayHeader } from '../soap/message/array-header';
import { encodeBody } from '../soap/message/encode-message';
import { envelopeNode } from '../soap/message/envelope';
import { faultNode } from '../soap/message/fault';
import type { InputValue } from '../soap/message/input-value';
import { encodingStyleOf, xsiType } from '../soap/message/instance';
import { toJson } from '../soap/message/to-json';
import { dereference, membersOf, type Value } from '../soap/message/value';
import { child, childrenNamed, type XmlElement } from '../soap/xml/element';
import { namespaces } from '../soap/xml/names';
import { element, text, writeXml, type ElementNode, type XmlNode } from '../soap/xml/writer';
import { fieldsOf } from '../soap/xsd/fields';
import descriptor from './addressbook-descriptor.xml?raw';
import wsdl from './addressbook.wsdl?raw';
import { textAt, type SampleReply, type SampleService } from './sample-service';

const targetObject = 'urn:www-oracle-com:AddressBook';
const prefixes = new Map([
  [namespaces.envelope11, 'SOAP-ENV'],
  [targetObject, 'ns1'],
  ['urn:xml-soap-address-demo', 'ns2'],
]);

interface Address {
  streetNum: number;
  streetName: string | null;
  city: string | null;
  state: string | null;
  zip: number;
  phoneNumber: { areaCode: number; exchange: string | null; number: string | null } | null;
}

function toAddress(fields: Record<string, unknown>): Address {
  const int = (value: unknown): number => Math.trunc(Number(value)) | 0;
  const string = (value: unknown): string | null => (typeof value === 'string' ? value : null);
  const { phoneNumber: phone } = fields;
  return {
    streetNum: int(fields.streetNum),
    streetName: string(fields.streetName),
    city: string(fields.city),
    state: string(fields.state),
    zip: int(fields.zip),
    phoneNumber: isRecord(phone)
      ? { areaCode: int(phone.areaCode), exchange: string(phone.exchange), number: string(phone.number) }
      : null,
  };
}

/** A listing in literal XML has the bean's fields, capitalised. */
function toListing(name: string, value: unknown): ElementNode {
  const tag = name.charAt(0).toUpperCase() + name.slice(1);
  if (!isRecord(value))
    return element(tag, [], typeof value === 'string' || typeof value === 'number' ? [text(String(value))] : []);
  return element(
    tag,
    [],
    Object.entries(value).map(([field, each]) => toListing(field, each)),
  );
}

function fromListing(node: XmlElement | undefined): Record<string, unknown> {
  const entry = (each: XmlElement): [string, unknown] => [
    each.local.charAt(0).toLowerCase() + each.local.slice(1),
    each.children.length > 0 ? fromListing(each) : each.text,
  ];
  return Object.fromEntries(node?.children.map(entry) ?? []);
}

/** Apache SOAP chooses a deserializer by `xsi:type` alone. An array's items may rely on its `arrayType`. */
function firstUntyped(container: Value, seen = new Set<Value>()): XmlElement | undefined {
  for (const [step, member] of membersOf(container)) {
    const value = member && dereference(member);
    if (!member || !value || seen.has(value)) continue;
    seen.add(value);
    const { element: node } = value;
    const literal = [node, node.parent].some((each) => each && encodingStyleOf(each) === namespaces.literalXml);
    const typed = xsiType(node) ?? (typeof step === 'number' && readArrayHeader(dereference(container).element));
    const untyped = typed || (literal && value.kind === 'xml') ? firstUntyped(value, seen) : member.element;
    if (untyped) return untyped;
  }
  return undefined;
}

function reply(status: number, body: XmlNode[]): SampleReply {
  return { status, version: '1.1', envelope: writeXml(envelopeNode('1.1', [], body), { prefixes, indent: '' }) };
}

const refuse = (reason: string): SampleReply => reply(500, [faultNode('1.1', 'sender', reason)]);

/** Imitates Apache SOAP: it routes by the method's namespace, ignores SOAPAction and requires types. */
export function createAddressBook(): SampleService {
  const phoneNumber = { areaCode: 555, exchange: '010', number: '0199' };
  const entries = new Map<string, Address>([
    [
      'Ada Example',
      { streetNum: 12, streetName: 'Café Row', city: 'Exampleton', state: 'NY', zip: 12345, phoneNumber },
    ],
  ]);

  return {
    wsdl,
    descriptor,
    refuse,
    answer({ operation, values }, _action, definition) {
      const call = values.element;
      if (call.namespace !== targetObject) return refuse(`The service '${call.namespace}' is unknown.`);
      const { input, output } = operation?.messages() ?? {};
      const signature = input?.body[0]?.type;
      if (!operation || !output || operation.name !== call.local || signature?.kind !== 'complex')
        return refuse(`The method '${call.local}' is not supported.`);
      const untyped = firstUntyped(values);
      if (untyped)
        return refuse(
          `No Deserializer found to deserialize a ':${untyped.local}' using encoding style '${namespaces.encoding11}'.`,
        );

      // Parameters are matched by position, as Java's are: their names are never looked at.
      const keys = [...values.fields.keys()];
      const [first, second] = [...values.fields.values()].map(dereference);
      const mismatch = refuse(`${operation.name} was called with the wrong parameters: no signature matches.`);
      if (keys.length !== fieldsOf(signature).list.length) return mismatch;
      const name = textAt(values, keys[0] ?? '');
      const respond = (result?: InputValue): SampleReply =>
        reply(
          200,
          encodeBody(output, { return: result }, { version: '1.1', registry: new MappingRegistry(definition.schemas) }),
        );

      switch (operation.name) {
        case 'addEntry': {
          const address = second && toJson(second);
          if (name === undefined || !isRecord(address)) return mismatch;
          entries.set(name, toAddress(address));
          return respond();
        }
        case 'getAddressFromName': {
          const address = entries.get(name ?? '');
          return name === undefined ? mismatch : respond(address ? { ...address } : null);
        }
        case 'getAllListings': {
          const listings = Array.from(entries, ([key, address]) => toListing('listing', { name: key, address }));
          return respond({ $xml: writeXml(element('AddressBook', [], listings), { indent: '' }) });
        }
        case 'putListings': {
          if (first?.kind !== 'xml') return mismatch;
          const listings = childrenNamed(first.element.children[0], 'Listing');
          for (const listing of listings)
            entries.set(child(listing, 'Name')?.text ?? '', toAddress(fromListing(child(listing, 'Address'))));
          return respond(listings.length);
        }
        default: {
          const numbers = first && toJson(first);
          if (!Array.isArray(numbers) || !numbers.every(Number.isInteger)) return mismatch;
          return respond(numbers.reduce<number>((sum, each) => (sum + Number(each)) | 0, 0));
        }
      }
    },
  };
}
