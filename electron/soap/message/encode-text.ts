import { shorten } from '#shared/text';
import { resolveName } from '../xml/element';
import { conventionalPrefixes, localPart, namespaces, parseName, qname } from '../xml/names';
import type { ElementNode, TextValue } from '../xml/writer';
import { normalizeSpace } from '../xsd/check-value';
import { lexicalSpace } from '../xsd/lexical';
import { typeLabel, type SimpleType } from '../xsd/model';
import { withPartAddress } from './encode-attachment';
import type { Encoder } from './encoder';
import { isNumber, plainDecimal, scalarText, type InputValue } from './input-value';
import { isNameType, listItemType } from './text-types';
import { envelopeNamespaces } from './envelope';

/** The text of a simple value in `owner`. Facets are not enforced: breaking one is a fair test of a service. */
export function encodeText(
  encoder: Encoder,
  owner: ElementNode,
  type: SimpleType,
  input: InputValue,
  path: string,
): TextValue {
  const value = withPartAddress(type, input, encoder.options.parts);
  if (value instanceof Uint8Array) {
    if (lexicalSpace(type.builtIn).order || type.builtIn === 'boolean')
      encoder.misfit(
        path,
        `is a file, but its type is ${typeLabel(type)}`,
        'A file is sent as base64, in a binary or text field.',
      );
    return Buffer.from(value).toString(type.builtIn === 'hexBinary' ? 'hex' : 'base64');
  }
  const itemType = Array.isArray(value) ? listItemType(type) : undefined;
  if (itemType && Array.isArray(value)) {
    const items = value.map((item, index) => listItem(encoder, owner, itemType, item, `${path}[${index}]`));
    return items.every((item) => typeof item === 'string') ? items.join(' ') : items;
  }
  const space = lexicalSpace(type.builtIn);
  const given = scalarText(value);
  const respell = given !== undefined && space.order === 'decimal' && isNumber(value) && !space.accepts(given);
  const written = respell ? plainDecimal(given) : given;
  if (written === undefined) {
    encoder.misfit(path, `must be a single value (${typeLabel(type)})`, `Give ${space.expectation}.`);
    return '';
  }
  if (isNameType(type) && written.startsWith('{') && !written.startsWith('{{')) return parseName(written);
  // A variable or an attachment is filled in later.
  if (/\{\{|^cid:/.test(written)) return written;
  const normalized = normalizeSpace(type, written);
  if (space.accepts(normalized))
    return isNameType(type) ? withPrefixBound(encoder, owner, type, normalized, path) : written;
  // A wrong value that is carried over is reported but kept, so that the user can correct it.
  encoder.misfit(
    path,
    `is "${shorten(written)}", but must be ${space.expectation}`,
    'To send a wrong value on purpose, write the envelope yourself.',
  );
  return written;
}

function listItem(encoder: Encoder, owner: ElementNode, type: SimpleType, item: InputValue, path: string): TextValue {
  const written = encodeText(encoder, owner, type, item, path);
  if (typeof written === 'string' && !written.includes('{{') && !/^[^ \t\r\n]+$/.test(written))
    encoder.warn(path, `is "${shorten(written)}", which the service will not read as one item: spaces separate them`);
  return written;
}

/** A prefix means nothing in a message that does not declare it. */
function withPrefixBound(
  encoder: Encoder,
  owner: ElementNode,
  type: SimpleType,
  written: string,
  path: string,
): TextValue {
  const prefix = written.includes(':') ? written.slice(0, written.indexOf(':')) : '';
  if (owner.prefixes?.has(prefix) || prefix === 'xml') return written;
  const { enumeration, scope } = type.facets;
  const listed = scope && enumeration?.includes(written) ? resolveName(scope, written) : undefined;
  if (listed) return listed;
  if (!prefix) return written;

  const own = prefix === 'soap' ? envelopeNamespaces[encoder.annotator.version] : undefined;
  const namespace = own ?? conventionalPrefixes.get(prefix);
  if (namespace) return { ...qname(namespace, localPart(written)), prefix };
  const hint = `Write "{namespace}${localPart(written)}", as in "{${namespaces.xsd}}int"`;
  // The writer names the service's namespace ns, and callers have relied on that.
  if (/^ns\d*$/.test(prefix))
    encoder.warn(path, `has the prefix ${prefix}, which the message may not declare. ${hint}`);
  else encoder.misfit(path, `has the prefix ${prefix}, which stands for no namespace`, `${hint}.`);
  return written;
}
