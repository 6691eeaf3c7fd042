import { defaultEncoding, type EncodingOptions } from '#shared/encoding';
import { LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import type { SoapVersion } from '#shared/values';
import type { MappingRegistry } from '../mapping/registry';
import type { HeaderLayout, MessageLayout } from '../wsdl/model';
import { parseName, qname, sameName } from '../xml/names';
import { element, type ElementNode, type XmlNode } from '../xml/writer';
import { structOf } from '../xsd/model';
import { Annotator } from './annotator';
import { fillStruct } from './encode-struct';
import { Encoder, type EncoderOptions } from './encoder';
import { writeEnvelope } from './envelope';
import { splitHeaderAttributes } from './header-attributes';
import type { InputObject } from './input-value';
import { markEncodingStyle } from './mark-encoding-style';

export interface EncodeOptions extends EncoderOptions {
  version: SoapVersion;
  registry: MappingRegistry;
  encoding?: EncodingOptions;
}

export function encodeMessage(
  layout: MessageLayout,
  values: InputObject,
  headers: InputObject,
  options: EncodeOptions,
): string {
  return writeEnvelope(options.version, encodeHeaders(layout, headers, options), encodeBody(layout, values, options));
}

export function encodeBody(layout: MessageLayout, values: InputObject, options: EncodeOptions): XmlNode[] {
  const annotator = new Annotator(options.version, layout.encoded, options.encoding ?? defaultEncoding);
  const encoder = new Encoder(options.registry, annotator, options);
  const [first] = layout.body;
  const named = (key: string): boolean => layout.body.some(({ name }) => name.local === parseName(key).local);
  const keys = Object.keys(values);
  // Other tools unwrap any lone struct, so its fields are accepted for a bare operation too.
  const unwrapped =
    layout.body.length === 1 && first?.type.kind === 'complex' && !first.type.array && !keys.some(named);

  const holder = element('Body');
  if (first && (layout.wrapped() || unwrapped)) {
    const wrapper = element(first.name);
    encoder.run(() => fillStruct(encoder, wrapper, first.type, values, ''));
    holder.children.push(wrapper);
  } else {
    encoder.run(() => fillStruct(encoder, holder, structOf('sequence', layout.body, 1), values, ''));
  }
  const independent = annotator.finish();
  markEncodingStyle(holder.children, layout, annotator);
  return [...holder.children, ...independent];
}

export function encodeHeaders(layout: MessageLayout, headers: InputObject, options: EncodeOptions): ElementNode[] {
  return Object.entries(headers).flatMap(([key, value]) => {
    if (value === undefined) return [];
    const declared = findHeader(layout, key, options.registry);
    const name = declared?.element.name ?? parseName(key);
    if (!name.namespace && layout.headers.length > 0 && !options.onMisfit) {
      const known = listOf(
        layout.headers.map((header) => header.element.name.local),
        'and',
      );
      throw new LatherError(
        'invalid-value',
        `${key} is not a header of this operation.`,
        `It has ${known}. Name any other as {namespace}${key}.`,
      );
    }
    const annotator = new Annotator(
      options.version,
      declared?.encoded ?? layout.encoded,
      options.encoding ?? defaultEncoding,
    );
    const encoder = new Encoder(options.registry, annotator, options);
    // A header block must be qualified, and the call's own namespace is where services look for it.
    const qualified = name.namespace ? name : qname(layout.body[0]?.name.namespace ?? '', name.local);
    const repeated =
      Array.isArray(value) && !(declared?.element.type.kind === 'complex' && declared.element.type.array);
    const nodes = (repeated ? value : [value]).map((each) => {
      const type = declared?.element.type;
      const { value: content, attributes } = splitHeaderAttributes(each, type, options.version);
      const node = encoder.run(() => encoder.element(qualified, type, content, key));
      // An attribute that the contract fixes is already on the node, and the given value replaces it.
      const others = node.attributes.filter((own) => !attributes.some((each) => sameName(each.name, own.name)));
      node.attributes = [...others, ...attributes];
      return node;
    });
    annotator.finish(false);
    if (annotator.encoded) for (const node of nodes) node.attributes.push(annotator.encodingStyle());
    return nodes;
  });
}

function findHeader(layout: MessageLayout, key: string, { schemas }: MappingRegistry): HeaderLayout | undefined {
  const name = parseName(key);
  const declared = layout.headers.find(
    ({ element: { name: own } }) => own.local === name.local && (name.namespace || own.namespace) === own.namespace,
  );
  if (declared) return declared;
  const global = schemas?.element(name.namespace ? name : (schemas.index().only('element', key)?.name ?? name));
  return global && { element: global, encoded: layout.encoded };
}
