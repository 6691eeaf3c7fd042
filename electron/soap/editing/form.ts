import { getOwn } from '#shared/collections';
import type { FormAction, FormRow } from '#shared/contract/editing';
import { serializationRoots } from '../message/instance';
import { referentsIn } from '../message/referents';
import type { TextEdit } from '../xml/edits';
import type { XmlElement } from '../xml/element';
import { isOpen, textTypeOf, type Type } from '../xsd/model';
import { actualType, isEnvelope, itemDeclaration, rootDeclaration, type EditingContext } from './context';
import { addAttributes } from './form-attributes';
import { addDataSet } from './form-dataset';
import { FormEdits } from './form-edits';
import { addAddition, addPresent } from './form-element';
import { addFields } from './form-fields';
import { firstItemLabel, offerOf, type EditableRow } from './form-row';
import { positionsInside, type Form, type Position } from './form-state';

/** Beyond these limits, a row is expanded only when the user asks. */
const usualLimits = { rows: 150, depth: 12 };
/** A search needs limits too, because the references in an encoded message may form a cycle. */
const searchLimits = { rows: 50_000, depth: 64 };

/**
 * The form for a document. `chosen` says whether the user has expanded or collapsed a row, if they have done either.
 */
export function editableRows(
  root: XmlElement,
  context: EditingContext,
  chosen: (key: string) => boolean | undefined,
  expandAll = false,
): EditableRow[] {
  const limits = expandAll ? searchLimits : usualLimits;
  const form: Form = {
    root,
    context,
    rows: [],
    edits: new FormEdits(context),
    referentOf: referentsIn(root, context.encoded),
    isExpanded: ({ key, depth }, isLoop) =>
      chosen(key) ?? (!isLoop && form.rows.length < limits.rows && depth < limits.depth),
    addContent: (element, type, at, accessor) => addContent(form, element, type, at, accessor),
  };
  const declaration = rootDeclaration(root, context);
  const type = actualType(root, declaration?.type, context);
  if (isEnvelope(root) || root.children.length > 0 || (!textTypeOf(type) && !isOpen(type)))
    addContent(form, root, type, { key: '', depth: -1 });
  else addPresent(form, root, declaration, undefined, true, { key: '/value', depth: 0 });
  return form.rows;
}

export function formRows(
  root: XmlElement,
  context: EditingContext,
  toggled: Record<string, boolean>,
  expandAll = false,
): FormRow[] {
  return editableRows(root, context, (key) => getOwn(toggled, key), expandAll).map(({ row }) => row);
}

export function formEdits(root: XmlElement, context: EditingContext, key: string, action: FormAction): TextEdit[] {
  const rows = editableRows(root, context, (each) => key.startsWith(`${each}/`));
  return rows.find(({ row }) => row.key === key)?.edit(action) ?? [];
}

function addContent(form: Form, element: XmlElement, type: Type, at: Position, accessor = element): void {
  const inside = positionsInside(at);
  const complex = type.kind === 'complex' ? type : undefined;
  addAttributes(form, element, complex?.attributes ?? [], inside, accessor);
  if (addDataSet(form, element, type, at)) return;
  const children =
    element.local === 'Body' && element.parent === form.root
      ? serializationRoots(element, form.context.encoded)
      : element.children;

  if (complex?.array) {
    const item = itemDeclaration(element, complex, form.context);
    children.forEach((each, index) =>
      addPresent(form, each, { ...item, name: each }, undefined, false, inside(`item ${index}`), `[${index}]`),
    );
    const offers = children.length === 0 ? [{ ...offerOf(item), label: firstItemLabel }] : [];
    if (complex.array.dimensions === 1)
      addAddition(form, { parent: element, after: children.at(-1) }, item, inside('+'), offers);
    return;
  }
  const unmatched = new Set(children);
  if (complex?.particle) addFields(form, element, complex, complex.particle, unmatched, inside);
  // Elements that the contract does not declare are kept, and can still be edited.
  for (const [index, each] of [...unmatched].entries())
    addPresent(form, each, form.context.registry.schemas?.element(each), undefined, false, inside(`other ${index}`));
}
