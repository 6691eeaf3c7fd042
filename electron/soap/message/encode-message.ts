import { defaultEncoding, type EncodingOptions } from '#shared/encoding';
import { LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import type { SoapVersion } from '#shared/values';
import type { MappingRegistry } from '../mapping/registry';
import type { HeaderLayout, MessageLayout } from '../wsdl/model';
import { parseName, qname, sameName } from '../xml/names';
import { element, type ElementNode, type XmlNode } from '../xml/writer';
import { fieldsOf } from '../xsd/fields';
import { structOf, type ElementDeclaration, type Type } from '../xsd/model';
import { Annotator } from './annotator';
import { fillStruct, holdsArray } from './encode-struct';
import { Encoder, type EncoderOptions } from './encoder';
import { writeEnvelope } from './envelope';
import { splitHeaderAttributes } from './header-attributes';
import type { InputObject } from './input-value';
import { markEncodingStyle } from './mark-encoding-style';
import { isDescribing } from './input-parts';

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
  const parts = structOf('sequence', layout.body, 1);
  const named = (key: string): boolean => fieldsOf(parts).byName.has(parseName(key).local);
  // Other tools unwrap any lone struct, so its fields are accepted for a bare operation too.
  const unwrapped =
    layout.body.length === 1 && first?.type.kind === 'complex' && !first.type.array && !Object.keys(values).some(named);

  const holder = element('Body');
  encoder.run(() => {
    if (first && (layout.wrapped() || unwrapped)) holder.children.push(encodeWrapper(encoder, layout, first, values));
    else fillHolder(encoder, holder, parts, values);
  });
  const independent = annotator.finish();
  markEncodingStyle(holder.children, layout, annotator);
  return [...holder.children, ...independent];
}

function encodeWrapper(
  encoder: Encoder,
  layout: MessageLayout,
  wrapper: ElementDeclaration,
  values: InputObject,
): ElementNode {
  const isValue = !layout.rpc && (!layout.encoded || values.$type !== undefined);
  if (isValue) return encoder.element(wrapper.name, wrapper, values, '');
  const node = element(wrapper.name);
  fillHolder(encoder, node, wrapper.type, values);
  return node;
}

/** The Body and an rpc wrapper hold values, but are none themselves. */
function fillHolder(encoder: Encoder, holder: ElementNode, type: Type, values: InputObject): void {
  for (const key of Object.keys(values).filter(isDescribing))
    encoder.misfit(
      key,
      `cannot describe ${holder.name.local}, which only holds the parameters`,
      'Move it into one of them.',
    );
  fillStruct(encoder, holder, type, values, '');
}

export function encodeHeaders(layout: MessageLayout, headers: InputObject, options: EncodeOptions): ElementNode[] {
  return Object.entries(headers).flatMap(([key, value]) => {
    if (value === undefined) return [];
    const declared = findHeader(layout, key, options.registry);
    const name = declared?.element.name ?? parseName(key);
    if (!name.namespace && !key.startsWith('{}') && layout.headers.length > 0 && !options.onMisfit) {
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
    const qualified =
      name.namespace || key.startsWith('{}') ? name : qname(layout.body[0]?.name.namespace ?? '', name.local);
    const repeated = Array.isArray(value) && !(declared && holdsArray(declared.element.type, value));
    const nodes = (repeated ? value : [value]).map((each) => {
      const type = declared?.element.type;
      const { value: content, attributes } = splitHeaderAttributes(each, type, options.version);
      const node = encoder.run(() => encoder.element(qualified, declared?.element, content, key));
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
