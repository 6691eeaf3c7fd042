import { readArrayHeader } from '../soap/message/array-header';
import type { Value } from '../soap/message/value';
import type { QName } from '../soap/xml/names';
import { isOpen, textTypeOf, type Type } from '../soap/xsd/model';
import { untypedAccessors } from './rules/missing-xsi-type';
import type { ExaminedMessage } from './examined-message';

/** The classes of org.apache.soap.encoding.soapenc. It has none for the other types, which are read as strings. */
const deserializers: Record<string, string> = {
  boolean: 'BooleanDeserializer',
  byte: 'ByteDeserializer',
  short: 'ShortDeserializer',
  int: 'IntDeserializer',
  long: 'LongDeserializer',
  float: 'FloatDeserializer',
  double: 'DoubleDeserializer',
  decimal: 'DecimalDeserializer',
  dateTime: 'DateSerializer',
  base64Binary: 'Base64Serializer',
  hexBinary: 'HexDeserializer',
  QName: 'QNameSerializer',
};

/** A Java string literal. JSON's escapes are valid in Java too. */
const literal = (text: string): string => JSON.stringify(text);
const className = (name: string): string =>
  name.replace(/[^\p{L}\p{N}_]/gu, '_').replace(/^\p{Ll}/u, (first) => first.toUpperCase());

function readerOf(
  kind: Value['kind'] | undefined,
  type: Type | undefined,
  name: string,
): { javaType: string; deserializer: string } {
  if (kind === 'array' || (type?.kind === 'complex' && type.array))
    return { javaType: 'null', deserializer: 'ArraySerializer' };
  if (kind === 'map') return { javaType: 'null', deserializer: 'MapSerializer' };
  const builtIn = type && textTypeOf(type)?.builtIn;
  const named = type && !isOpen(type) ? type.name?.local : undefined;
  if (kind === 'struct' || (!builtIn && named))
    return { javaType: `${className(named ?? name)}.class`, deserializer: 'BeanSerializer' };
  return { javaType: 'null', deserializer: deserializers[builtIn ?? ''] ?? 'StringDeserializer' };
}

/** The Java that lets an Apache SOAP client read a response, or undefined if it needs none. */
export function mapTypesFor(examined: ExaminedMessage): string | undefined {
  const untyped = examined.direction === 'response' ? untypedAccessors(examined) : [];
  const calls = new Set<string>();
  const addMapping = ({ namespace, local }: QName, { javaType, deserializer }: ReturnType<typeof readerOf>): void => {
    calls.add(
      `registry.mapTypes(Constants.NS_URI_SOAP_ENC, new QName(${literal(namespace)}, ${literal(local)}), ${javaType}, null, new ${deserializer}());`,
    );
  };
  for (const { element, value } of untyped) {
    const reader = readerOf(value.kind, value.type, element.local);
    addMapping(element, reader);
    // A struct is looked up both with no namespace and with the service's.
    if (reader.deserializer === 'BeanSerializer')
      addMapping({ namespace: examined.message.values.element.namespace, local: element.local }, reader);
    const itemType = readArrayHeader(value.element)?.itemTypeName;
    const item = value.kind === 'array' ? value.items.find((each) => each?.kind === 'struct') : undefined;
    if (itemType && item) addMapping(itemType, readerOf('struct', item.type, itemType.local));
  }
  if (calls.size === 0) return undefined;
  return [
    '// Use a new registry for each call: a mapping by name would otherwise reach the next one.',
    'SOAPMappingRegistry registry = new SOAPMappingRegistry();',
    ...calls,
    'call.setSOAPMappingRegistry(registry);',
  ].join('\n');
}
