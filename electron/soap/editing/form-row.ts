import type { FormAction, FormRow } from '#shared/contract/editing';
import { listOf } from '#shared/text';
import { partReferenceOf } from '../message/attachment-fields';
import type { TextEdit } from '../xml/edits';
import { checkValue } from '../xsd/check-value';
import type { ElementDeclaration, Particle, SimpleType, Type, Wildcard } from '../xsd/model';

/** A row of the form, and what each action on it does to the text. */
export interface EditableRow {
  row: FormRow;
  edit(action: FormAction): TextEdit[];
  /** The elements that are missing from the message, or nil, and that an action on this row brings in. */
  offers?: Offer[];
}

export interface Offer {
  label: string;
  declaration: ElementDeclaration;
  action: FormAction;
}

export const firstItemLabel = '[0]';

export function offerOf(declaration: ElementDeclaration, action: FormAction = { type: 'add' }): Offer {
  return { label: declaration.name.local, declaration, action };
}

export function inputFor(
  type: SimpleType | undefined,
  value?: string,
): Pick<FormRow, 'input' | 'enumeration' | 'value' | 'problem'> {
  // A variable or an attachment is filled in when the request is sent.
  const isFilledLater = /\{\{|^cid:/.test(value ?? '') || partReferenceOf(type) === 'href';
  const expectation = type && value !== undefined && !isFilledLater ? checkValue(type, value) : undefined;
  const { enumeration } = type?.facets ?? {};
  const builtIn = type?.itemType || type?.memberTypes ? undefined : type?.builtIn;
  const special =
    (['boolean', 'date', 'dateTime', 'time', 'base64Binary'] as const).find((each) => each === builtIn) ?? 'text';
  const kind = partReferenceOf(type) ? 'attachment' : special;
  return {
    input: enumeration ? 'enumeration' : kind,
    enumeration,
    value,
    problem: expectation && `It must be ${expectation}.`,
  };
}

export interface Variant {
  declaration: ElementDeclaration;
  type: Type;
}

/** The concrete elements and types that may stand for a declaration. */
export function variantsOf(head: ElementDeclaration): Variant[] {
  const derived =
    head.type.kind === 'complex' && !head.type.content && !head.type.array ? (head.type.derivedTypes?.() ?? []) : [];
  const own = [head.type, ...derived]
    .filter((type) => type.kind === 'simple' || !type.abstract)
    .map((type) => ({ declaration: head, type }));
  const substitutes = (head.substitutes?.() ?? [])
    .filter((each) => !each.abstract)
    .map((declaration) => ({ declaration, type: declaration.type }));
  return [...(head.abstract ? [] : own), ...substitutes];
}

export function declarationsIn(particle: Particle): ElementDeclaration[] {
  if (particle.kind === 'any') return [];
  return particle.kind === 'element' ? [particle.element] : particle.particles.flatMap(declarationsIn);
}

export function branchLabel(particle: Particle): string {
  return (
    listOf(
      declarationsIn(particle).map(({ name }) => name.local),
      particle.kind === 'choice' ? 'or' : 'and',
      2,
    ) || 'any element'
  );
}

/**
 * A wildcard is shown as a choice with no options. Elements that match it get rows in the way that undeclared elements
 * do.
 */
export function wildcardRow({ namespaces, except }: Wildcard, required: boolean): Omit<FormRow, 'key' | 'depth'> {
  const listed = namespaces.map((each) => each || 'no namespace').join(', ');
  const where = listed && `, ${except ? 'except' : 'if it is'} in ${listed}`;
  return {
    kind: 'choice',
    label: 'any element',
    state: 'absent',
    required,
    typeLabel: 'written in the XML',
    documentation: `The contract allows any element here${where}. Write it in the XML, and it gets a row in the form.`,
  };
}
