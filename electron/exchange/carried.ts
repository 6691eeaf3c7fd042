import * as z from 'zod';
import type { Variables } from '../settings/expand';
import { typeExpression } from '../soap/mapping/mapped-type';
import type { DecodedMessage } from '../soap/message/decode-message';
import { attributesOf } from '../soap/message/exact-content';
import { namedType } from '../soap/message/exact-type';
import { isNameType } from '../soap/message/text-types';
import type { Value } from '../soap/message/value';
import { resolveName, type XmlElement } from '../soap/xml/element';
import { clark } from '../soap/xml/names';
import { listItems } from '../soap/xsd/check-value';
import { textTypeOf, type SimpleType } from '../soap/xsd/model';

// A variable holds an element's content as text. What the element's start tag said is kept in a second variable.

const suffix = '.$tag';
const names = z.array(z.string()).optional();

const carriedSchema = z.object({
  /** A checksum of the content, because a script or a table may give the first variable another value. */
  of: z.number(),
  /** The content as `{namespace}name`, if it is a QName or a list of them. */
  names,
  type: z.string().optional(),
  nil: z.boolean().optional(),
  attributes: z.array(z.object({ name: z.string(), text: z.string(), names })).optional(),
});

export type Carried = z.infer<typeof carriedSchema>;

/** It is short, so that it tells little about a secret. */
function checksum(text: string): number {
  let sum = 0;
  for (let at = 0; at < text.length; at++) sum = (sum * 31 + text.charCodeAt(at)) % 65_521;
  return sum;
}

function namesIn(text: string, type: SimpleType | undefined, { scope }: XmlElement): string[] | undefined {
  if (!type || !isNameType(type.itemType ?? type)) return undefined;
  const items = listItems(text);
  const resolved = items.flatMap((item) => resolveName(scope, item) ?? []);
  return resolved.length === items.length && resolved.some(({ namespace }) => namespace)
    ? resolved.map(clark)
    : undefined;
}

function carriedBy(value: Value, { registry, encoded }: DecodedMessage): Omit<Carried, 'of'> {
  const { element } = value;
  if (value.scripted || value.typedBy === 'dataset' || value.kind === 'array') return {};
  if (value.kind === 'simple' && value.isPart) return { names: namesIn(value.text, value.textType, element) };
  const attributes = attributesOf(value, { registry, encoded, omitsSoapAttributes: true }).map(
    ({ attribute, use }) => ({
      name: clark(attribute),
      text: attribute.value,
      names: namesIn(attribute.value, use?.type, element),
    }),
  );
  const type = namedType(value);
  return {
    names: namesIn(element.text, value.type && textTypeOf(value.type), element),
    // SOAP encoding names the type of every value, and there it mostly repeats the contract.
    type: type && type !== value.declared && (value.declared || !encoded) ? typeExpression(type, clark) : undefined,
    nil: value.kind === 'nil' || undefined,
    attributes: attributes.length > 0 ? attributes : undefined,
  };
}

/** The text of the second variable. It is empty if the start tag adds nothing to `content`. */
export function carriedText(content: string, value: Value | undefined, message: DecodedMessage | undefined): string {
  const isBare =
    value?.element.attributes.length === 0 && value.kind === 'simple' && value.textType?.builtIn === 'string';
  const carried = value && message && !isBare ? carriedBy(value, message) : {};
  return Object.values(carried).some(Boolean) ? JSON.stringify({ of: checksum(content), ...carried }) : '';
}

/** The second variable of a capture, where it has something to say or an earlier capture set it. */
export function carriedVariables(
  variable: string,
  found: { text: string; value?: Value } | undefined,
  message: DecodedMessage | undefined,
  variables: Variables | undefined,
): [string, string][] {
  const text = found ? carriedText(found.text, found.value, message) : '';
  return text || variables?.has(variable + suffix) ? [[variable + suffix, text]] : [];
}

/** The first variable's name, if this is the name of a second one. */
export const ownerOfCarried = (name: string): string | undefined =>
  name.endsWith(suffix) ? name.slice(0, -suffix.length) : undefined;

export function readCarried(variable: string, variables: Variables): Carried | undefined {
  const text = variables.get(variable + suffix)?.value;
  if (!text) return undefined;
  try {
    const carried = carriedSchema.parse(JSON.parse(text));
    return carried.of === checksum(variables.get(variable)?.value ?? '') ? carried : undefined;
  } catch {
    // The user has written over it, and so has chosen to do without.
    return undefined;
  }
}
