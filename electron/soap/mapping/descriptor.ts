import { LatherError } from '#shared/errors';
import type { Finding } from '#shared/findings';
import { isElementMapping, isScriptMapping } from '#shared/mappings';
import type { Method } from '#shared/workspace/service';
import type { Mapping, TypeMapping } from '#shared/workspace/mapping';
import { describeContent } from '../xml/describe-content';
import { attribute, child, childrenNamed, findingAt, placeOf, resolveName, type XmlElement } from '../xml/element';
import { formatName, isNcName, isSchemaNamespace, namespaces, parseName, qname, type QName } from '../xml/names';
import { readDefinitionXml, reportMalformed } from '../xml/read-definition';
import { element, writeXml, type ElementNode } from '../xml/writer';
import { builtInType } from '../xsd/built-in-types';

export interface DeployedService {
  /** The target object URI. */
  namespace: string;
  name: string;
  methods: Method[];
  mappings: Mapping[];
}

export interface Descriptor {
  services: DeployedService[];
  /** Those outside any service: a lone `isd:mappings`, or the global ones of a WSDD. */
  mappings: Mapping[];
  problems: Finding[];
}

const deployment = 'http://xml.apache.org/xml-soap/deployment';
/** The namespace of the attributes that carry a script codec, which Apache's format cannot express. */
const extension = 'urn:lather:mappings';
const serializers = 'org.apache.soap.encoding';

/** Whether a document is an Apache or Oracle SOAP deployment descriptor, or an Axis WSDD. Namespaces vary. */
export function isDescriptor(root: XmlElement | undefined): root is XmlElement {
  return root !== undefined && ['service', 'deployment', 'mappings'].includes(root.local);
}

export function readDescriptor(text: string, file?: string): Descriptor {
  const { root, source } = readDefinitionXml(text, { file });
  if (!isDescriptor(root)) {
    const message = `This is ${describeContent(text, root).description}, not a deployment descriptor.`;
    throw new LatherError(
      'invalid-file',
      message,
      'A descriptor starts with <isd:service>, <isd:mappings> or <deployment>.',
      { file, line: 1 },
    );
  }
  reportMalformed(source);
  const reader = new DescriptorReader(source.findings);
  if (root.local === 'service')
    return { services: [reader.apacheService(root)], mappings: [], problems: reader.problems };
  const mappings = reader.mappings(root);
  const services = childrenNamed(root, 'service').map((service) => reader.axisService(service, mappings));
  if (root.local === 'deployment' && services.length + mappings.length === 0) {
    throw new LatherError(
      'invalid-file',
      'The deployment has no service and no mappings.',
      'Choose the WSDD that deploys the service.',
      placeOf(root),
    );
  }
  return { services, mappings, problems: reader.problems };
}

class DescriptorReader {
  constructor(readonly problems: Finding[]) {}

  apacheService(node: XmlElement): DeployedService {
    const namespace = this.required(node, 'id');
    const provider = child(node, 'provider');
    if (!provider) this.problem(node, 'The service has no <provider>, so it lists no methods.');
    const names = provider ? this.required(provider, 'methods').match(/\S+/g) : null;
    const methods = this.methods(provider ?? node, names ?? []);
    return {
      namespace,
      name: namespace.split(/[:/]/).findLast(Boolean) ?? 'Service',
      methods,
      mappings: this.mappings(child(node, 'mappings')),
    };
  }

  axisService(node: XmlElement, global: Mapping[]): DeployedService {
    const name = this.required(node, 'name');
    const parameter = (wanted: string): string | undefined =>
      childrenNamed(node, 'parameter').flatMap((each) =>
        attribute(each, 'name') === wanted ? (attribute(each, 'value') ?? []) : [],
      )[0];
    const described = childrenNamed(node, 'operation').map((operation) => this.axisOperation(operation));
    const allowed = (parameter('allowedMethods') ?? parameter('methodName'))?.match(/[^\s,]+/g) ?? [];
    const listed = allowed.filter((method) => method !== '*' && !described.some((each) => each.name === method));
    if (described.length + listed.length === 0) {
      this.problem(node, `The service ${name} does not name its methods. Add them after importing.`, 'warning');
    }
    return {
      name,
      namespace: child(node, 'namespace')?.text.trim() || parameter('wsdlTargetNamespace') || name,
      methods: [...described, ...this.methods(node, listed)],
      mappings: [...global, ...this.mappings(node)],
    };
  }

  mappings(holder: XmlElement | undefined): Mapping[] {
    const kinds = ['map', 'typeMapping', 'beanMapping', 'arrayMapping'];
    return (
      holder?.children.filter((node) => kinds.includes(node.local)).flatMap((node) => this.mapping(node) ?? []) ?? []
    );
  }

  private axisOperation(node: XmlElement): Method {
    const parameters = childrenNamed(node, 'parameter')
      .filter((parameter) => attribute(parameter, 'mode') !== 'OUT')
      .map((parameter) => ({
        name: attribute(parameter, 'name') ?? this.name(parameter, 'qname')?.local ?? 'parameter',
        type: formatName(
          (attribute(parameter, 'type') && this.name(parameter, 'type')) || qname(namespaces.xsd, 'string'),
        ),
      }));
    const wireName = attribute(node, 'qname') && this.name(node, 'qname');
    return { name: wireName ? wireName.local : this.required(node, 'name'), parameters };
  }

  private methods(at: XmlElement, names: string[]): Method[] {
    for (const name of names) if (!isNcName(name)) this.problem(at, `"${name}" cannot be the name of a method.`);
    return [...new Set(names)].filter(isNcName).map((name) => ({ name }));
  }

  private mapping(node: XmlElement): Mapping | undefined {
    const name = this.name(node, 'qname');
    if (!name) return undefined;
    const [script, of, as] = ['script', 'of', 'as'].map((local) => attribute(node, local, extension));
    if (as) return { element: formatName(name), as };
    if (script) return { type: formatName(name), codec: 'script', script, ...(of ? { of } : {}) };
    const first = (...names: string[]): string | undefined => names.map((each) => attribute(node, each)).find(Boolean);
    const java = {
      type: first('javaType', 'languageSpecificType', 'type')?.replace(/^\w+:/, ''),
      serializer: first('java2XMLClassName', 'serializer'),
      deserializer: first('xml2JavaClassName', 'deserializer'),
    };
    const style = node.local === 'map' ? this.required(node, 'encodingStyle') : attribute(node, 'encodingStyle');
    const classes = `${java.serializer} ${java.deserializer}`;

    // Apache SOAP's way to type an element that has no xsi:type: its name, with a simple deserializer.
    const simple = /\b(String|Int|Long|Short|Byte|Float|Double|Boolean|Decimal)(?:Object)?Deserializer/.exec(
      classes,
    )?.[1];
    if (simple && !name.namespace) return { element: name.local, as: `xsd:${simple.toLowerCase()}` };

    const typed = (codec: TypeMapping['codec'], of?: string): TypeMapping => ({
      type: formatName(name),
      codec,
      ...(of ? { of } : {}),
      java,
    });
    if (simple) return typed('simple', `xsd:${simple.toLowerCase()}`);
    if (style === namespaces.literalXml || /XMLParameter|Element(Des|S)erializer/.test(classes))
      return typed('literal-xml');
    if (node.local === 'arrayMapping' || /(Array|Vector)(Des|S)erializer/.test(classes)) {
      const item = attribute(node, 'innerType') && this.name(node, 'innerType');
      return typed('array', item ? formatName(item) : undefined);
    }
    if (/(Hashtable|Map)(Des|S)erializer/.test(classes)) return typed('map');
    if (/(Enum|Simple)(Des|S)erializer/.test(classes)) return typed('simple', 'xsd:string');
    if (node.local !== 'beanMapping' && !/Bean(Des|S)erializer/.test(classes)) {
      const custom = java.deserializer ?? java.serializer;
      this.problem(
        node,
        `${custom ? `Lather cannot run ${custom}` : 'The mapping names no serializer'}, so ${name.local} is read as a struct.`,
        'warning',
      );
    }
    return typed('struct');
  }

  private name(node: XmlElement, attributeName: string): QName | undefined {
    const written = this.required(node, attributeName);
    const name = written ? resolveName(new Map([...node.scope].filter(([prefix]) => prefix)), written) : undefined;
    if (written && !name) this.problem(node, `The prefix of ${attributeName}="${written}" is not declared.`);
    return name && isSchemaNamespace(name.namespace) ? qname(namespaces.xsd, name.local) : name;
  }

  private required(node: XmlElement, attributeName: string): string {
    const value = attribute(node, attributeName)?.trim();
    if (!value) this.problem(node, `<${node.name}> needs the attribute ${attributeName}.`);
    return value ?? '';
  }

  private problem(node: XmlElement, message: string, severity: Finding['severity'] = 'error'): void {
    this.problems.push(findingAt(node, 'invalid-descriptor', severity, message));
  }
}

const codecClasses: Record<Exclude<TypeMapping['codec'], 'simple' | 'script'>, string> = {
  struct: 'soapenc.BeanSerializer',
  array: 'soapenc.ArraySerializer',
  map: 'soapenc.HashtableSerializer',
  'literal-xml': 'literalxml.XMLParameterSerializer',
};

function simpleDeserializer(expression: string): string | undefined {
  const type = builtInType(parseName(expression)) ?? builtInType(qname(namespaces.xsd, expression));
  if (type?.kind !== 'simple') return undefined;
  if (type.builtIn === 'dateTime') return 'soapenc.DateSerializer';
  const known = /^(int|long|short|byte|float|double|boolean|decimal)$/.test(type.builtIn) ? type.builtIn : 'string';
  return `soapenc.${known.charAt(0).toUpperCase()}${known.slice(1)}Deserializer`;
}

function codecFor(expression: string): TypeMapping['codec'] {
  if (expression.endsWith(']')) return 'array';
  return simpleDeserializer(expression) ? 'simple' : 'struct';
}

/** The mappings as `isd:mappings`. The format has no place for fields, aliases or nil-as-empty. */
export function writeMappings(mappings: readonly Mapping[]): string {
  const types = mappings.filter((mapping): mapping is TypeMapping => !isElementMapping(mapping));
  const map = (name: string, mapping: TypeMapping): ElementNode => {
    const className =
      mapping.codec === 'simple' || mapping.codec === 'script'
        ? (simpleDeserializer(mapping.of ?? 'string') ?? 'soapenc.StringDeserializer')
        : codecClasses[mapping.codec];
    const standard = `${serializers}.${className}`;
    // Classes from an Axis WSDD would mean nothing to Apache SOAP.
    const kept = (className: string | undefined): string =>
      className && !className.includes('.axis.') ? className : standard;
    const readOnly = standard.endsWith('Deserializer');
    return element(qname(deployment, 'map'), {
      encodingStyle: mapping.codec === 'literal-xml' ? namespaces.literalXml : namespaces.encoding11,
      qname: parseName(name),
      javaType: mapping.java?.type ?? (mapping.codec === 'struct' ? parseName(mapping.type).local : undefined),
      java2XMLClassName: readOnly ? undefined : kept(mapping.java?.serializer),
      xml2JavaClassName: kept(mapping.java?.deserializer),
    });
  };
  const extended = (node: ElementNode, attributes: Record<string, string | undefined>): ElementNode => {
    for (const [local, value] of Object.entries(attributes))
      if (value) node.attributes.push({ name: qname(extension, local), value });
    return node;
  };
  const maps = mappings.flatMap((mapping) => {
    if (isScriptMapping(mapping))
      return [extended(map(mapping.type, mapping), { of: mapping.of, script: mapping.script })];
    if (!isElementMapping(mapping)) return [map(mapping.type, mapping)];
    const { as } = mapping;
    if (!as) return [];
    const codec = codecFor(as);
    const defined = types.find((each) => parseName(each.type).local === parseName(as).local);
    const node = map(mapping.element, defined ?? { type: as, codec, of: as });
    return [defined?.codec === 'script' ? extended(node, { as }) : node];
  });
  return `${writeXml(element(qname(deployment, 'mappings'), [], maps), {
    prefixes: new Map([
      [deployment, 'isd'],
      [extension, 'lather'],
    ]),
  })}\n`;
}
