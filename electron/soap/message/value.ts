import type { JsonValue, PathStep, TypedBy } from '#shared/values';
import type { XmlElement } from '../xml/element';
import type { QName } from '../xml/names';
import type { SimpleType, Type } from '../xsd/model';

/** Where a value stands in the message, what type it was given, and what decided that. */
export interface Origin {
  readonly element: XmlElement;
  readonly type?: Type;
  readonly typedBy: TypedBy;
  /** The type that the contract or a mapping gives the element's place. The message may name another. */
  readonly declared?: Type;
  /** Set once a user's codec has replaced the value. */
  readonly scripted?: boolean;
}

export interface SimpleValue extends Origin {
  readonly kind: 'simple';
  /** As written. */
  readonly text: string;
  /** Absent when nothing gives a type, or the text is not of it. */
  readonly textType?: SimpleType;
  /** Set for an attribute, and for the text beside attributes: they are only a part of their element. */
  readonly isPart?: boolean;
}

export interface StructValue extends Origin {
  readonly kind: 'struct';
  /** Elements by name, attributes as `@name`, and text beside them as `#text`. */
  readonly fields: Map<string, Value>;
  /** Set when the type is not the declared one. */
  readonly derived?: QName;
  /** Set by `condenser`, which leaves the fields empty. */
  readonly json?: JsonValue;
}

export interface ArrayValue extends Origin {
  readonly kind: 'array';
  /** Undefined in the gaps of a sparse or partial array. */
  readonly items: (Value | undefined)[];
  /** A run of like-named elements, as opposed to one SOAP-encoded array. */
  readonly repeated?: boolean;
}

export interface ReferenceValue extends Origin {
  readonly kind: 'reference';
  readonly id: string;
  /** Shared by every reference to it. The value is absent when the reference dangles. */
  readonly target: { value?: Value };
}

export type Value =
  | SimpleValue
  | StructValue
  | ArrayValue
  | ReferenceValue
  | (Origin & { readonly kind: 'nil' })
  | (Origin & { readonly kind: 'map'; readonly entries: { key: Value; value: Value }[] })
  | (Origin & { readonly kind: 'xml' })
  | (Origin & { readonly kind: 'attachment'; readonly contentId: string });

/** The value itself, or the one that a reference leads to. A reference that leads nowhere stays as it is. */
export function dereference(value: Value): Value {
  const seen = new Set<Value>();
  let current = value;
  while (current.kind === 'reference' && current.target.value && !seen.has(current)) {
    seen.add(current);
    current = current.target.value;
  }
  return current;
}

/** A map's values by key, if all the keys are distinct strings. */
export function stringKeyed(entries: readonly { key: Value; value: Value }[]): Map<string, Value> | undefined {
  const byKey = new Map<string, Value>();
  for (const entry of entries) {
    const key = dereference(entry.key);
    if (key.kind !== 'simple' || (key.textType && key.textType.builtIn !== 'string') || byKey.has(key.text))
      return undefined;
    byKey.set(key.text, entry.value);
  }
  return byKey;
}

/** What is directly inside a value, named as in its JSON form. */
export function membersOf(container: Value): [PathStep, Value | undefined][] {
  const value = dereference(container);
  if (value.kind === 'struct') return [...value.fields];
  if (value.kind === 'array') return Array.from(value.items, (item, index) => [index, item]);
  if (value.kind !== 'map') return [];
  const byKey = stringKeyed(value.entries);
  if (byKey) return [...byKey];
  return value.entries.map((entry, index) => [
    index,
    {
      kind: 'struct',
      element: entry.key.element.parent ?? value.element,
      typedBy: value.typedBy,
      fields: new Map(Object.entries(entry)),
    },
  ]);
}

export function valueAt(root: Value, path: readonly PathStep[]): Value | undefined {
  let current: Value | undefined = root;
  for (const step of path) {
    const value: Value | undefined = current && dereference(current);
    if (value?.kind === 'array') current = typeof step === 'number' ? value.items[step] : undefined;
    else if (value?.kind === 'struct') current = value.fields.get(String(step));
    else current = value && membersOf(value).find(([name]) => name === step)?.[1];
  }
  return current;
}
