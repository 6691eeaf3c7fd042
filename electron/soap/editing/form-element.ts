import type { FormAction, FormRow } from '#shared/contract/editing';
import { partReferenceOf } from '../message/attachment-fields';
import { isNil, referencedId } from '../message/instance';
import { referenceIn } from '../message/referents';
import type { TextEdit } from '../xml/edits';
import { attribute, descendants, lineage, type XmlElement } from '../xml/element';
import { isEnvelopeNamespace } from '../xml/names';
import { isOpen, isSameType, textTypeOf, typeLabel, type ElementDeclaration } from '../xsd/model';
import { actualType } from './context';
import { addAttributes, isOwnAttribute } from './form-attributes';
import type { InsertionPoint } from './form-edits';
import { inputFor, offerOf, variantsOf, type Offer } from './form-row';
import { positionsInside, type Form, type Position } from './form-state';
import { isSampleValue } from './samples';

/** Adds the row of an element that is in the message, and those of its content if it is expanded. */
export function addPresent(
  form: Form,
  accessor: XmlElement,
  declaration: ElementDeclaration | undefined,
  head: ElementDeclaration | undefined,
  required: boolean,
  at: Position,
  label = accessor.local,
): void {
  const { edits, context } = form;
  const reference = referenceIn(accessor, context.encoded);
  const element = form.referentOf(accessor) ?? accessor;
  const isLoop = element !== accessor && lineage(accessor).includes(element);
  const type = actualType(element, declaration?.type, context);
  const nil = isNil(element);
  const textType = textTypeOf(type);
  const holdsText =
    element.children.length === 0 &&
    (textType !== undefined || (isOpen(type) && !isEnvelopeNamespace(element.namespace)));
  const hasAttributes =
    (type.kind === 'complex' && type.attributes.length > 0) ||
    element.attributes.some((each) => isOwnAttribute(each, form));
  const canExpand = hasAttributes || (!holdsText && !nil);
  const expanded = canExpand ? form.isExpanded(at, isLoop) : undefined;
  const variants = declaration ? variantsOf(head ?? declaration) : [];
  const variant = variants.findIndex(
    (each) => isSameType(each.type, type) && each.declaration.name.local === declaration?.name.local,
  );
  const structural =
    isEnvelopeNamespace(element.namespace) ||
    (context.layout?.rpc === true && element.parent?.parent === form.root && element === accessor && required);
  const offersVariants = variants.length > 1 || (variants.length === 1 && variant < 0);
  const chosenVariant = variant < 0 ? undefined : variant;
  // A DataHandler's value is the address of its part.
  const isLink = partReferenceOf(type) === 'href';
  const written = (isLink ? attribute(element, 'href') : undefined) ?? element.text;
  const row: FormRow = {
    ...at,
    kind: 'element',
    label,
    state: nil ? 'nil' : 'present',
    typeLabel: structural || isOpen(type) ? undefined : typeLabel(type),
    documentation: declaration?.documentation ?? type.documentation,
    required,
    nillable: !structural && (context.encoded || declaration?.nillable),
    expanded,
    reference,
    ...(holdsText ? inputFor(textType, nil ? undefined : written) : {}),
    ...(isLink && element.text.trim() ? { problem: 'Axis reads content in the envelope as null. Attach a file.' } : {}),
    ...(reference !== undefined && element === accessor
      ? { problem: `It refers to #${reference}, which is not in the message.` }
      : {}),
    sample: holdsText && !nil && isSampleValue(written, textType, declaration),
    ...(offersVariants ? { variants: variantLabels(variants, head ?? declaration), variant: chosenVariant } : {}),
  };
  const edit = (action: FormAction): TextEdit[] => {
    const other = action.type === 'choose' ? variants[action.variant] : undefined;
    if (action.type === 'set') return edits.setValue(element, action.value, isLink);
    if (action.type === 'remove')
      return [...edits.remove(accessor), ...orphaned(form, accessor, element).flatMap((each) => edits.remove(each))];
    if (action.type === 'nil')
      return [...edits.setNil(accessor), ...orphaned(form, accessor, element).flatMap((each) => edits.remove(each))];
    if (other)
      return other.declaration.name.local === declaration?.name.local
        ? edits.retype(element, other.declaration, type, other.type)
        : edits.replace(accessor, other.declaration);
    return (holdsText && !isLink) || !declaration ? edits.setValue(element, '') : edits.replace(accessor, declaration);
  };
  form.rows.push({ row, edit, offers: nil && declaration && !holdsText ? [{ ...offerOf(declaration), label }] : [] });
  if (expanded && (nil || holdsText))
    addAttributes(form, element, type.kind === 'complex' ? type.attributes : [], positionsInside(at), accessor);
  else if (expanded) form.addContent(element, type, at, accessor);
}

/** The independent element that only this accessor refers to. It is removed together with the accessor. */
function orphaned(form: Form, accessor: XmlElement, element: XmlElement): XmlElement[] {
  if (element === accessor || !form.context.encoded || element.parent?.local !== 'Body') return [];
  const id = referencedId(accessor);
  const references = Array.from(descendants(form.root)).filter((each) => referencedId(each) === id);
  return references.length === 1 ? [element] : [];
}

export function addAbsent(
  form: Form,
  insertionPoint: InsertionPoint,
  declaration: ElementDeclaration,
  required: boolean,
  at: Position,
): void {
  const { type } = declaration;
  const textType = textTypeOf(type);
  const row: FormRow = {
    ...at,
    kind: 'element',
    label: declaration.name.local,
    state: 'absent',
    typeLabel: isEnvelopeNamespace(declaration.name.namespace) ? undefined : typeLabel(type),
    documentation: declaration.documentation ?? type.documentation,
    required,
    nillable: !isEnvelopeNamespace(declaration.name.namespace) && (form.context.encoded || declaration.nillable),
    ...(textType ? inputFor(textType) : {}),
    problem: required ? 'It is required.' : undefined,
  };
  const edit = (action: FormAction): TextEdit[] => {
    if (action.type === 'remove') return [];
    if (action.type === 'set') return form.edits.add(insertionPoint, declaration, action.value);
    if (action.type === 'nil') return form.edits.add(insertionPoint, declaration, null);
    return form.edits.add(insertionPoint, declaration);
  };
  form.rows.push({ row, edit, offers: [offerOf(declaration)] });
}

export function addAddition(
  form: Form,
  insertionPoint: InsertionPoint,
  declaration: ElementDeclaration,
  at: Position,
  offers?: Offer[],
): void {
  form.rows.push({
    offers,
    row: { ...at, kind: 'addition', label: declaration.name.local, state: 'absent' },
    edit: () => form.edits.add(insertionPoint, declaration),
  });
}

function variantLabels(variants: ReturnType<typeof variantsOf>, head: ElementDeclaration | undefined): string[] {
  return variants.map(({ declaration, type }) => (declaration === head ? typeLabel(type) : declaration.name.local));
}
