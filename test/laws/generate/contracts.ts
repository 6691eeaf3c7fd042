import { anyKindOfType, complexType, element } from './complex-types';
import { instanceOf } from './instances';
import { mutantOf } from './mutants';
import { Random } from './random';
import { prefixes, Schemas } from './schemas';
import { envelopeOf } from './spelling';
import { localOf, nameIn, tag, written, type Attributes, type Tag, type Version } from './tags';

export interface Service {
  version: Version;
  /** The request and the response have the same parts. */
  parts: Attributes[];
  encodingStyle?: string;
  schemas: Tag[];
}

/** A WSDL with one operation, `op`. It is rpc/encoded if it has an encoding style, and otherwise document/literal. */
export function wsdlOf({ version, parts, encodingStyle, schemas }: Service): string {
  const declarations = Object.entries(prefixes).map(([namespace, prefix]) => `xmlns:${prefix}="${namespace}"`);
  const body = written(
    tag('s:body', encodingStyle ? { use: 'encoded', namespace: 'urn:a', encodingStyle } : { use: 'literal' }),
  );
  return `<w:definitions targetNamespace="urn:a" xmlns:w="http://schemas.xmlsoap.org/wsdl/"
  xmlns:s="http://schemas.xmlsoap.org/wsdl/soap${version === '1.2' ? '12' : ''}/" ${declarations.join(' ')}><w:types>
${schemas.map(written).join('\n')}
</w:types><w:message name="m">${parts.map((part) => written(tag('w:part', part))).join('')}</w:message>
<w:portType name="P"><w:operation name="op"><w:input message="a:m"/><w:output message="a:m"/></w:operation></w:portType>
<w:binding name="B" type="a:P"><s:binding style="${encodingStyle ? 'rpc' : 'document'}" transport="http://schemas.xmlsoap.org/soap/http"/>
<w:operation name="op"><s:operation soapAction=""/><w:input>${body}</w:input><w:output>${body}</w:output></w:operation></w:binding>
</w:definitions>`;
}

/** The service of a seed, with instances of its message and mutants of those. */
export function generateLiteral(seed: number): { service: Service; instances: Tag[]; mutants: Tag[] } {
  const random = new Random(seed);
  const schemas = new Schemas(random);
  const wrapped = random.percent(55);
  const type = wrapped || random.percent(70) ? complexType(schemas, 'urn:a', 0) : anyKindOfType(schemas, 'urn:a', 0);
  const root = schemas.defineElement(element(schemas, nameIn('urn:a', wrapped ? 'op' : 'bare'), type));
  const version = random.pick<Version>(['1.1', '1.1', '1.2']);
  const part = { name: wrapped ? 'parameters' : 'body', element: `a:${localOf(root.name)}` };
  const instances = random.several(4, 4, () => instanceOf(schemas, root));
  const mutants = instances.flatMap((each) => random.several(4, 4, () => mutantOf(schemas, each)));
  return {
    service: { version, parts: [part], schemas: schemas.tags() },
    instances: instances.map((each) => envelopeOf(random, version, each)),
    mutants: mutants.map((each) => envelopeOf(random, version, each)),
  };
}
