import type { NamespaceScope, XmlElement } from '../xml/element';
import type { QName } from '../xml/names';
import type { SimpleType } from '../xsd/model';

/** A valid value, with what is needed to compare it with others. */
export interface TypedValue {
  type: SimpleType;
  text: string;
  scope: NamespaceScope;
}

export interface TypedAttribute {
  name: QName;
  /** Absent if it is not valid, or has no declaration. */
  value?: TypedValue;
}

/** What validation has learned about an element. These are kept only below an element with identity constraints. */
export interface TypedElement {
  name: QName;
  element: XmlElement;
  nillable: boolean;
  /** Undefined where it could not be checked. */
  holds?: 'value' | 'nil' | 'elements';
  value?: TypedValue;
  /** Those that the schema gives by default are included. */
  attributes: TypedAttribute[];
  children: TypedElement[];
}
