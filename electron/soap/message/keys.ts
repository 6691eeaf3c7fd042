import { fieldNamed, fieldsIgnoringCase, type Field, type Fields } from '../xsd/fields';
import { describeNamespace, namespaces, parseName, qname, sameName, type QName } from '../xml/names';
import { admits, type AttributeUse, type ComplexType, type Wildcard } from '../xsd/model';
import type { SchemaSet } from '../xsd/schema-set';

/** What a key of the JSON form stands for. */
export interface Meaning {
  name: QName;
  /** Set where the key leaves the namespace open. It is the end of a sentence that starts with the key's path. */
  guess?: string;
}

type Constraint = Pick<Wildcard, 'namespaces' | 'except' | 'processContents'>;

/** A key that always means this name. `{}name` is in no namespace. */
export const fullKey = ({ namespace, local }: QName): string => `{${namespace}}${local}`;

const namesNamespace = (key: string, name: QName): boolean => key.startsWith('{') || name.namespace !== '';

export function elementOfKey(key: string, fields: Fields, schemas: SchemaSet | undefined): Meaning & { field?: Field } {
  const name = parseName(key);
  const exact = fieldNamed(fields, name);
  if (exact) return { name: exact.element.name, field: exact };

  const namesakes = fields.byName.get(name.local) ?? [];
  const [first] = namesakes;
  if (namesNamespace(key, name)) {
    if (!first || fields.wildcards.some((wildcard) => admits(wildcard, name.namespace))) return { name };
    return { name: first.element.name, field: first, guess: sentIn(first.element.name, 'as the contract asks') };
  }
  if (first) {
    const guess =
      namesakes.length > 1 ? orSay(first.element.name, 'the first of several fields of that name') : undefined;
    return { name: first.element.name, field: first, guess };
  }
  if (fields.wildcards.length > 0)
    return underWildcards(name.local, fields.wildcards, schemas?.index().only('element', name.local)?.name);
  const [field, another] = fieldsIgnoringCase(fields, key);
  return field && !another ? { name: field.element.name, field } : { name };
}

/** `key` is without its `@`. */
export function attributeOfKey(
  key: string,
  type: ComplexType,
  schemas: SchemaSet | undefined,
): Meaning & { use?: AttributeUse } {
  const name = key.startsWith('xml:') ? qname(namespaces.xml, key.slice(4)) : parseName(key);
  const exact = type.attributes.find((use) => sameName(use.name, name));
  if (exact) return { name, use: exact };
  if (namesNamespace(key, name)) return { name };

  const [use, another] = type.attributes.filter((each) => each.name.local === key);
  if (use) return { name: use.name, use, guess: another && orSay(use.name, 'the first of several of that name') };
  const wildcard = type.attributeWildcard;
  if (!wildcard || (admits(wildcard, '') && wildcard.processContents !== 'strict')) return { name };
  const standard = key === 'lang' || key === 'space' ? qname(namespaces.xml, key) : undefined;
  return underWildcards(key, [wildcard], schemas?.index().only('attribute', key)?.name ?? standard);
}

/** `global` is the one top-level declaration with this local name, if there is just one. */
function underWildcards(local: string, wildcards: readonly Constraint[], global: QName | undefined): Meaning {
  const listed = [...new Set(wildcards.flatMap((wildcard) => (wildcard.except ? [] : wildcard.namespaces)))];
  const [firstListed] = listed;
  if (firstListed !== undefined && listed.length === 1 && !wildcards.some((wildcard) => wildcard.except))
    return { name: qname(firstListed, local) };

  const mayBeUnqualified = wildcards.some((wildcard) => admits(wildcard, ''));
  const admitting = global ? wildcards.filter((wildcard) => admits(wildcard, global.namespace)) : [];
  if (global && admitting.some((wildcard) => !mayBeUnqualified || wildcard.processContents !== 'skip')) {
    const isOnlyWay = global.namespace === '' || wildcards.every((each) => each.processContents === 'strict');
    return { name: global, guess: isOnlyWay ? undefined : orSay(global, 'where the contract declares that name') };
  }
  if (mayBeUnqualified) return { name: qname('', local) };
  const name = qname(firstListed ?? '', local);
  return { name, guess: orSay(name, firstListed ? 'the first that is allowed there' : 'which is not allowed there') };
}

const sentIn = (name: QName, why: string): string => `is sent in ${describeNamespace(name.namespace)}, ${why}`;

const orSay = (name: QName, why: string): string =>
  `${sentIn(name, why)}. To choose another, write "{namespace}${name.local}"`;
