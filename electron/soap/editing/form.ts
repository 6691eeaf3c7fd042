import { getOwn, lazy, remember } from '#shared/collections';
import type { FormAction, FormRow } from '#shared/contract/editing';
import { elementsById, isNil, isProtocolAttribute, referencedId, serializationRoots } from '../message/instance';
import { setAttributes, type TextEdit } from '../xml/edits';
import { descendants, type XmlElement } from '../xml/element';
import { clark, isEnvelopeNamespace, sameName, type QName } from '../xml/names';
import { fieldNamed, fieldsOf, type Field } from '../xsd/fields';
import {
  isOpen,
  isSameType,
  textTypeOf,
  typeLabel,
  type AttributeUse,
  type ComplexType,
  type ElementDeclaration,
  type ModelGroup,
  type Particle,
  type Type,
} from '../xsd/model';
import { sampleValue } from '../xsd/sample-value';
import { actualType, isEnvelope, itemDeclaration, rootDeclaration, type EditingContext } from './context';
import { FormEdits, type InsertionPoint } from './form-edits';
import { fieldFor, singleOccurrenceOf, occurrencesOf } from './form-groups';
import {
  branchLabel,
  declarationsIn,
  firstItemLabel,
  inputFor,
  offerOf,
  variantsOf,
  wildcardRow,
  type EditableRow,
  type Offer,
} from './form-row';
import { isSampleValue } from './samples';

interface Position {
  key: string;
  depth: number;
}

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
  return new FormBuilder(root, context, chosen, expandAll ? searchLimits : usualLimits).build();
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

class FormBuilder {
  private readonly rows: EditableRow[] = [];
  private readonly edits: FormEdits;
  private readonly ids: () => Map<string, XmlElement>;

  constructor(
    private readonly root: XmlElement,
    private readonly context: EditingContext,
    private readonly chosen: (key: string) => boolean | undefined,
    private readonly limits: typeof usualLimits,
  ) {
    this.edits = new FormEdits(context);
    this.ids = lazy(() => elementsById(root));
  }

  build(): EditableRow[] {
    const declaration = rootDeclaration(this.root, this.context);
    const type = actualType(this.root, declaration?.type, this.context);
    if (isEnvelope(this.root) || this.root.children.length > 0 || (!textTypeOf(type) && !isOpen(type)))
      this.content(this.root, type, { key: '', depth: -1 });
    else this.present(this.root, declaration, undefined, true, { key: '/value', depth: 0 });
    return this.rows;
  }

  private content(element: XmlElement, type: Type, at: Position): void {
    const inside = (step: string): Position => ({ key: `${at.key}/${step}`, depth: at.depth + 1 });
    const complex = type.kind === 'complex' ? type : undefined;
    this.attributes(element, complex?.attributes ?? [], inside);
    const children =
      element.local === 'Body' && element.parent === this.root
        ? serializationRoots(element, this.context.encoded)
        : element.children;

    if (complex?.array) {
      const item = itemDeclaration(element, complex, this.context);
      children.forEach((each, index) =>
        this.present(each, { ...item, name: each }, undefined, false, inside(`item ${index}`), `[${index}]`),
      );
      const offers = children.length === 0 ? [{ ...offerOf(item), label: firstItemLabel }] : [];
      if (complex.array.dimensions === 1)
        this.addition({ parent: element, after: children.at(-1) }, item, inside('+'), offers);
      return;
    }
    const unmatched = new Set(children);
    if (complex?.particle) this.fields(element, complex, complex.particle, unmatched, inside);
    // Elements that the contract does not declare are kept, and can still be edited.
    for (const [index, each] of [...unmatched].entries())
      this.present(each, this.context.registry.schemas?.element(each), undefined, false, inside(`other ${index}`));
  }

  private fields(
    parent: XmlElement,
    type: ComplexType,
    model: Particle,
    unmatched: Set<XmlElement>,
    inside: (step: string) => Position,
    /** The element before these fields, when the model covers only a part of the parent's content. */
    preceding?: XmlElement,
  ): void {
    const fields = fieldsOf(type);
    const ranks = new Map(fields.list.map((field, index) => [field, index]));
    const elementsByField = new Map<Field, { element: XmlElement; declaration: ElementDeclaration }[]>();
    const rankOf = new Map<XmlElement, number>();
    for (const element of unmatched) {
      const field = fieldFor(fields, element);
      if (!field) continue;
      remember(elementsByField, field.head ?? field, () => []).push({ element, declaration: field.element });
      rankOf.set(element, ranks.get(field.head ?? field) ?? 0);
      unmatched.delete(element);
    }
    const fieldsIn = (particle: Particle): Field[] =>
      declarationsIn(particle).flatMap(({ name }) => fieldNamed(fields, name) ?? []);
    const elementsIn = (particle: Particle): XmlElement[] =>
      [...new Set(fieldsIn(particle))].flatMap(
        (field) => elementsByField.get(field)?.map(({ element }) => element) ?? [],
      );
    const insertionPointFor = (field: Field | undefined): InsertionPoint => {
      const rank = (field && ranks.get(field)) ?? Infinity;
      return { parent, after: parent.children.findLast((each) => (rankOf.get(each) ?? Infinity) <= rank) ?? preceding };
    };

    const shown = new Set<Field>();
    let choiceCount = 0;
    let groupCount = 0;
    let wildcardCount = 0;
    const choice = (group: ModelGroup, required: boolean): void => {
      const counts = group.particles.map((branch) => elementsIn(branch).length);
      const variant = Math.max(...counts) > 0 ? counts.indexOf(Math.max(...counts)) : undefined;
      const position = inside(`choice ${choiceCount}`);
      choiceCount++;
      const row = {
        ...position,
        kind: 'choice',
        label: 'One of',
        required,
        variant,
        variants: group.particles.map(branchLabel),
      } as const;
      this.rows.push({
        row: { ...row, state: variant === undefined ? 'absent' : 'present' },
        offers: group.particles.flatMap((branch, index) =>
          counts[index] ? [] : declarationsIn(branch).map((each) => offerOf(each, { type: 'choose', variant: index })),
        ),
        edit: (action) => {
          const branch = action.type === 'choose' ? group.particles[action.variant] : undefined;
          const present = elementsIn(group).sort((a, b) => a.start - b.start);
          return branch
            ? this.edits.chooseBranch(insertionPointFor(fieldsIn(branch)[0]), present, branch)
            : present.flatMap((each) => this.edits.remove(each));
        },
      });
      for (const [index, branch] of group.particles.entries()) {
        if (counts[index]) visit(branch, index === variant, false);
      }
    };
    /** Whether a group has several fields, none of which has a place outside it too. */
    const isSelfContained = (group: ModelGroup): boolean => {
      const own = fieldsIn(group);
      return new Set(own).size > 1 && fieldsIn(model).filter((field) => own.includes(field)).length === own.length;
    };
    const visit = (particle: Particle, outerRequired: boolean, repeats: boolean): void => {
      const required = outerRequired && particle.min > 0;
      if (particle.kind === 'any') {
        this.rows.push({
          row: { ...inside(`any ${wildcardCount}`), ...wildcardRow(particle, required) },
          edit: () => [],
        });
        wildcardCount++;
        return;
      }
      if (particle.kind === 'sequence' && (particle.max > 1 || repeats) && isSelfContained(particle)) {
        const number = groupCount;
        groupCount++;
        const limits = { min: required ? particle.min : 0, max: repeats ? Infinity : particle.max };
        this.repeatingGroup(
          { ...particle, ...limits },
          elementsIn(particle).sort((a, b) => a.start - b.start),
          insertionPointFor(fieldsIn(particle).at(-1)),
          (step) => inside(`group ${number} ${step}`),
        );
        return;
      }
      if (particle.kind === 'choice' && particle.max === 1 && !repeats && particle.particles.length > 1) {
        choice(particle, required);
        return;
      }
      if (particle.kind !== 'element') {
        for (const each of particle.particles)
          visit(each, required && particle.kind !== 'choice', repeats || particle.max > 1);
        return;
      }
      const field = fieldNamed(fields, particle.element.name);
      if (!field || shown.has(field)) return;
      shown.add(field);
      const found = elementsByField.get(field) ?? [];
      const step = (suffix: string | number): Position => inside(`${ranks.get(field)} ${suffix}`);
      found.forEach(({ element, declaration }, index) =>
        this.present(element, declaration, field.element, required && found.length <= particle.min, step(index)),
      );
      const isEmptyHeader =
        isEnvelopeNamespace(field.element.name.namespace) && !required && this.context.headers.length === 0;
      if (found.length === 0 && !isEmptyHeader) this.absent(insertionPointFor(field), field.element, required, step(0));
      else if (found.length > 0 && found.length < field.max)
        this.addition(insertionPointFor(field), field.element, step('+'));
    };
    visit(model, true, false);
  }

  /** A repeating sequence, whose elements only make sense together, and so are added and removed together. */
  private repeatingGroup(
    group: ModelGroup,
    elements: XmlElement[],
    end: InsertionPoint,
    at: (step: string) => Position,
  ): void {
    const type = singleOccurrenceOf(group);
    const label = branchLabel(group);
    const occurrences = occurrencesOf(group, elements);
    const { parent } = end;
    const preceding = new Map(parent.children.map((each, index) => [each, parent.children[index - 1]]));
    occurrences.forEach((occurrence, index) => {
      const { key, depth } = at(String(index));
      this.rows.push({
        row: { key, depth, kind: 'element', label, state: 'present', required: occurrences.length <= group.min },
        edit: (action) => (action.type === 'remove' ? occurrence.flatMap((each) => this.edits.remove(each)) : []),
      });
      const inside = (step: string): Position => ({ key: `${key}/${step}`, depth: depth + 1 });
      this.fields(
        parent,
        type,
        type.particle,
        new Set(occurrence),
        inside,
        occurrence[0] && preceding.get(occurrence[0]),
      );
    });
    if (occurrences.length < group.max)
      this.rows.push({
        row: { ...at('+'), kind: 'addition', label, state: 'absent' },
        offers: occurrences.length === 0 ? declarationsIn(group).map((each) => offerOf(each)) : [],
        edit: () => this.edits.chooseBranch(end, [], type.particle),
      });
  }

  private present(
    accessor: XmlElement,
    declaration: ElementDeclaration | undefined,
    head: ElementDeclaration | undefined,
    required: boolean,
    at: Position,
    label = accessor.local,
  ): void {
    const { edits, context } = this;
    const element = (context.encoded && this.ids().get(referencedId(accessor) ?? '')) || accessor;
    const type = actualType(element, declaration?.type, context);
    const nil = isNil(element);
    const textType = textTypeOf(type);
    const holdsText =
      element.children.length === 0 &&
      (textType !== undefined || (isOpen(type) && !isEnvelopeNamespace(element.namespace)));
    const hasAttributes =
      (type.kind === 'complex' && type.attributes.length > 0) ||
      element.attributes.some((each) => !isProtocolAttribute(each, context.encoded));
    const canExpand = hasAttributes || (!holdsText && !nil);
    const expandsByDefault = this.rows.length < this.limits.rows && at.depth < this.limits.depth;
    const expanded = canExpand ? (this.chosen(at.key) ?? expandsByDefault) : undefined;
    const variants = declaration ? variantsOf(head ?? declaration) : [];
    const variant = variants.findIndex(
      (each) => isSameType(each.type, type) && each.declaration.name.local === declaration?.name.local,
    );
    const structural =
      isEnvelopeNamespace(element.namespace) ||
      (context.layout?.rpc === true && element.parent?.parent === this.root && element === accessor && required);
    const offersVariants = variants.length > 1 || (variants.length === 1 && variant < 0);
    const chosenVariant = variant < 0 ? undefined : variant;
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
      ...(holdsText ? inputFor(textType, nil ? undefined : element.text) : {}),
      sample: holdsText && !nil && isSampleValue(element.text, textType, declaration),
      ...(offersVariants ? { variants: variantLabels(variants, head ?? declaration), variant: chosenVariant } : {}),
    };
    const edit = (action: FormAction): TextEdit[] => {
      const other = action.type === 'choose' ? variants[action.variant] : undefined;
      if (action.type === 'set') return edits.setText(element, action.value);
      if (action.type === 'remove')
        return [...edits.remove(accessor), ...this.orphaned(accessor, element).flatMap((each) => edits.remove(each))];
      if (action.type === 'nil')
        return [...edits.setNil(accessor), ...this.orphaned(accessor, element).flatMap((each) => edits.remove(each))];
      if (other)
        return other.declaration.name.local === declaration?.name.local
          ? edits.retype(element, other.declaration, type, other.type)
          : edits.replace(accessor, other.declaration);
      return holdsText || !declaration ? edits.setText(element, '') : edits.replace(accessor, declaration);
    };
    this.rows.push({ row, edit, offers: nil && declaration && !holdsText ? [{ ...offerOf(declaration), label }] : [] });
    if (expanded && (nil || holdsText))
      this.attributes(element, type.kind === 'complex' ? type.attributes : [], (step) => ({
        key: `${at.key}/${step}`,
        depth: at.depth + 1,
      }));
    else if (expanded) this.content(element, type, at);
  }

  /** The independent element that only this accessor refers to. It is removed together with the accessor. */
  private orphaned(accessor: XmlElement, element: XmlElement): XmlElement[] {
    if (element === accessor || element.parent?.local !== 'Body') return [];
    const id = referencedId(accessor);
    const references = Array.from(descendants(this.root)).filter((each) => referencedId(each) === id);
    return references.length === 1 ? [element] : [];
  }

  private absent(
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
      nillable: !isEnvelopeNamespace(declaration.name.namespace) && (this.context.encoded || declaration.nillable),
      ...(textType ? inputFor(textType) : {}),
      problem: required ? 'It is required.' : undefined,
    };
    const edit = (action: FormAction): TextEdit[] => {
      if (action.type === 'remove') return [];
      if (action.type === 'set') return this.edits.add(insertionPoint, declaration, action.value);
      if (action.type === 'nil') return this.edits.add(insertionPoint, declaration, null);
      return this.edits.add(insertionPoint, declaration);
    };
    this.rows.push({ row, edit, offers: [offerOf(declaration)] });
  }

  private addition(
    insertionPoint: InsertionPoint,
    declaration: ElementDeclaration,
    at: Position,
    offers?: Offer[],
  ): void {
    this.rows.push({
      offers,
      row: { ...at, kind: 'addition', label: declaration.name.local, state: 'absent' },
      edit: () => this.edits.add(insertionPoint, declaration),
    });
  }

  private attributes(element: XmlElement, uses: readonly AttributeUse[], inside: (step: string) => Position): void {
    const undeclared = element.attributes.filter(
      (each) => !isProtocolAttribute(each, this.context.encoded) && !uses.some(({ name }) => sameName(name, each)),
    );
    const add = (name: QName, use?: AttributeUse): void => {
      const value = element.attributes.find((each) => sameName(each, name))?.value;
      const missing = value === undefined && use?.required ? { problem: 'It is required.' } : {};
      const about = {
        label: `@${name.local}`,
        typeLabel: use && typeLabel(use.type),
        documentation: use?.documentation,
        required: use?.required,
      };
      const valueAfter = (action: FormAction): string | undefined => {
        if (action.type === 'set') return action.value;
        if (action.type === 'add' && use) return use.fixed ?? use.default ?? sampleValue(use.type);
        return undefined;
      };
      this.rows.push({
        row: {
          ...inside(`@${clark(name)}`),
          kind: 'attribute',
          state: value === undefined ? 'absent' : 'present',
          ...about,
          ...inputFor(use?.type, value),
          sample: use !== undefined && value !== undefined && isSampleValue(value, use.type, use),
          ...missing,
        },
        edit: (action) => setAttributes(element, [[name, valueAfter(action)]]),
      });
    };
    for (const use of uses) add(use.name, use);
    for (const each of undeclared) add(each);
  }
}

function variantLabels(variants: ReturnType<typeof variantsOf>, head: ElementDeclaration | undefined): string[] {
  return variants.map(({ declaration, type }) => (declaration === head ? typeLabel(type) : declaration.name.local));
}
