import { remember } from '#shared/collections';
import { shorten } from '#shared/text';
import { needsEntity } from '../message/sample-ways';
import { report, type NamespaceScope, type XmlElement } from '../xml/element';
import { anySimpleType } from '../xsd/built-in-types';
import { checkValue, valueKey } from '../xsd/check-value';
import { textTypeOf, type AttributeUse, type SimpleType, type Type } from '../xsd/model';
import { compilePattern } from '../xsd/pattern';
import type { ReportError } from './content-problems';
import type { IdCheck } from './id-problems';
import type { TypedValue } from './typed-nodes';

type Constraint = Pick<AttributeUse, 'fixed' | 'default' | 'scope'> & { type?: Type };

const unreadablePatterns = new WeakMap<SimpleType, string[]>();

function unreadablePatternsOf(type: SimpleType): string[] {
  return remember(unreadablePatterns, type, () => [
    ...(type.facets.patterns ?? []).flat().filter((pattern) => !compilePattern(pattern)),
    ...(type.itemType ? [type.itemType] : (type.memberTypes ?? [])).flatMap(unreadablePatternsOf),
  ]);
}

/** Checks the texts of elements and attributes. */
export class ValueCheck {
  /** Without `ids`, an ID or an IDREF is only a name. */
  constructor(
    private readonly reportError: ReportError,
    private readonly ids?: IdCheck,
  ) {}

  /** Gives the value if it is valid. */
  check(
    at: XmlElement,
    subject: string,
    text: string,
    type: SimpleType,
    constraint: Constraint = {},
    scope: NamespaceScope = at.scope,
  ): TypedValue | undefined {
    const { fixed } = constraint;
    // The schema writes the fixed value for the declared type, and xsi:type may name a narrower one.
    const declared = constraint.type && textTypeOf(constraint.type);
    const fixedType = declared && declared !== anySimpleType ? declared : type;
    const differs =
      fixed !== undefined && valueKey(fixedType, fixed, constraint.scope ?? scope) !== valueKey(type, text, scope);
    // SOAP encoding takes an ENTITY as a mere name, as it does an ID.
    const context = !this.ids && needsEntity(type) ? undefined : scope;
    const expectation = differs ? `"${fixed}"` : checkValue(type, text, context);
    if (expectation) {
      this.refuse(at, subject, text, expectation);
      this.ids?.addInvalid(type);
      return undefined;
    }
    for (const pattern of unreadablePatternsOf(type)) {
      const message = `The pattern ${shorten(pattern)} is not valid in XML Schema, so values are not checked against it.`;
      report(at, 'unchecked-pattern', 'warning', message);
    }
    const value = { type, text, scope };
    this.ids?.add(at, value);
    return value;
  }

  /** The value that the schema gives to an absent attribute or an empty element. A wrong one is not the message's fault. */
  implied(at: XmlElement, type: SimpleType, constraint: Constraint): TypedValue | undefined {
    const text = constraint.fixed ?? constraint.default;
    const scope = constraint.scope ?? at.scope;
    if (text === undefined || checkValue(type, text, scope) !== undefined) return undefined;
    const value = { type, text, scope };
    this.ids?.add(at, value);
    return value;
  }

  refuse(at: XmlElement, subject: string, text: string, expectation: string): void {
    const written = text === '' ? 'empty' : `"${shorten(text)}"`;
    this.reportError(at, 'invalid-value', `${subject} is ${written}, but must be ${expectation}.`);
  }
}
