import { getOwn, lazy, remember } from '#shared/collections';
import type { FormAction, FormRow } from '#shared/contract/editing';
import { elementsById, isNil, isProtocolAttribute, referencedId, serializationRoots } from '../message/instance';
import { setAttributes, type TextEdit } from '../xml/edits';
import type { XmlElement } from '../xml/element';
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
import { FormEdits, type Opening } from './form-edits';
import { fieldFor, oneTurnOf, turnsOf } from './form-groups';
import { branchLabel, declarationsIn, inputFor, variantsOf, wildcardRow, type Slot } from './form-row';

interface Position {
  key: string;
  depth: number;
}

/** Beyond this many rows, nothing more opens by itself. */
const rowsOpenedUnasked = 150;

/** The form for a document. `isOpen` gives the user's choice for a row, where there is one. */
export function formSlots(
  root: XmlElement,
  context: EditingContext,
  chosen: (key: string) => boolean | undefined,
): Slot[] {
  return new FormBuilder(root, context, chosen).build();
}

export function formRows(root: XmlElement, context: EditingContext, toggled: Record<string, boolean>): FormRow[] {
  return formSlots(root, context, (key) => getOwn(toggled, key)).map(({ row }) => row);
}

export function formEdits(root: XmlElement, context: EditingContext, key: string, action: FormAction): TextEdit[] {
  const slots = formSlots(root, context, (each) => key.startsWith(`${each}/`));
  return slots.find(({ row }) => row.key === key)?.edit(action) ?? [];
}

class FormBuilder {
  private readonly slots: Slot[] = [];
  private readonly edits: FormEdits;
  private readonly ids: () => Map<string, XmlElement>;

  constructor(
    private readonly root: XmlElement,
    private readonly context: EditingContext,
    private readonly chosen: (key: string) => boolean | undefined,
  ) {
    this.edits = new FormEdits(context);
    this.ids = lazy(() => elementsById(root));
  }

  build(): Slot[] {
    const declaration = rootDeclaration(this.root, this.context);
    const type = actualType(this.root, declaration?.type, this.context);
    if (isEnvelope(this.root) || this.root.children.length > 0 || (!textTypeOf(type) && !isOpen(type)))
      this.content(this.root, type, { key: '', depth: -1 });
    else this.present(this.root, declaration, undefined, true, { key: '/value', depth: 0 });
    return this.slots;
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
      if (complex.array.dimensions === 1) this.addition({ parent: element, after: children.at(-1) }, item, inside('+'));
      return;
    }
    const unclaimed = new Set(children);
    if (complex?.particle) this.fields(element, complex, complex.particle, unclaimed, inside);
    // What the contract does not know stays, and can still be edited.
    for (const [index, each] of [...unclaimed].entries())
      this.present(each, this.context.registry.schemas?.element(each), undefined, false, inside(`other ${index}`));
  }

  private fields(
    parent: XmlElement,
    type: ComplexType,
    model: Particle,
    unclaimed: Set<XmlElement>,
    inside: (step: string) => Position,
    /** What comes before, where the model is only a part of the parent's content. */
    preceding?: XmlElement,
  ): void {
    const fields = fieldsOf(type);
    const ranks = new Map(fields.list.map((field, index) => [field, index]));
    const standing = new Map<Field, { element: XmlElement; declaration: ElementDeclaration }[]>();
    const rankOf = new Map<XmlElement, number>();
    for (const element of unclaimed) {
      const field = fieldFor(fields, element);
      if (!field) continue;
      remember(standing, field.head ?? field, () => []).push({ element, declaration: field.element });
      rankOf.set(element, ranks.get(field.head ?? field) ?? 0);
      unclaimed.delete(element);
    }
    const fieldsIn = (particle: Particle): Field[] =>
      declarationsIn(particle).flatMap(({ name }) => fieldNamed(fields, name) ?? []);
    const elementsIn = (particle: Particle): XmlElement[] =>
      [...new Set(fieldsIn(particle))].flatMap((field) => standing.get(field)?.map(({ element }) => element) ?? []);
    const openingFor = (field: Field | undefined): Opening => {
      const rank = (field && ranks.get(field)) ?? Infinity;
      return { parent, after: parent.children.findLast((each) => (rankOf.get(each) ?? Infinity) <= rank) ?? preceding };
    };

    const shown = new Set<Field>();
    let [choices, groups, wildcards] = [0, 0, 0];
    const choice = (group: ModelGroup, required: boolean): void => {
      const counts = group.particles.map((branch) => elementsIn(branch).length);
      const variant = Math.max(...counts) > 0 ? counts.indexOf(Math.max(...counts)) : undefined;
      const row = {
        ...inside(`choice ${choices++}`),
        kind: 'choice',
        label: 'One of',
        required,
        variant,
        variants: group.particles.map(branchLabel),
      } as const;
      this.slots.push({
        row: { ...row, state: variant === undefined ? 'absent' : 'present' },
        edit: (action) => {
          const branch = action.type === 'choose' ? group.particles[action.variant] : undefined;
          const present = elementsIn(group).sort((a, b) => a.start - b.start);
          return branch
            ? this.edits.chooseBranch(openingFor(fieldsIn(branch)[0]), present, branch)
            : present.flatMap((each) => this.edits.remove(each));
        },
      });
      group.particles.forEach((branch, index) => counts[index] && visit(branch, index === variant, false));
    };
    /** Whether a group has several fields, none of which has a place outside it too. */
    const isSelfContained = (group: ModelGroup): boolean => {
      const own = fieldsIn(group);
      return new Set(own).size > 1 && fieldsIn(model).filter((field) => own.includes(field)).length === own.length;
    };
    const visit = (particle: Particle, outerRequired: boolean, repeats: boolean): void => {
      const required = outerRequired && particle.min > 0;
      if (particle.kind === 'any') {
        this.slots.push({
          row: { ...inside(`any ${wildcards++}`), ...wildcardRow(particle, required) },
          edit: () => [],
        });
        return;
      }
      if (particle.kind === 'sequence' && (particle.max > 1 || repeats) && isSelfContained(particle)) {
        const number = groups++;
        const limits = { min: required ? particle.min : 0, max: repeats ? Infinity : particle.max };
        return this.turns(
          { ...particle, ...limits },
          elementsIn(particle).sort((a, b) => a.start - b.start),
          openingFor(fieldsIn(particle).at(-1)),
          (step) => inside(`group ${number} ${step}`),
        );
      }
      if (particle.kind === 'choice' && particle.max === 1 && !repeats && particle.particles.length > 1)
        return choice(particle, required);
      if (particle.kind !== 'element') {
        for (const each of particle.particles)
          visit(each, required && particle.kind !== 'choice', repeats || particle.max > 1);
        return;
      }
      const field = fieldNamed(fields, particle.element.name);
      if (!field || shown.has(field)) return;
      shown.add(field);
      const found = standing.get(field) ?? [];
      const step = (suffix: string | number): Position => inside(`${ranks.get(field)} ${suffix}`);
      found.forEach(({ element, declaration }, index) =>
        this.present(element, declaration, field.element, required && found.length <= particle.min, step(index)),
      );
      const isEmptyHeader =
        isEnvelopeNamespace(field.element.name.namespace) && !required && this.context.headers.length === 0;
      if (found.length === 0 && !isEmptyHeader) this.absent(openingFor(field), field.element, required, step(0));
      else if (found.length > 0 && found.length < field.max) this.addition(openingFor(field), field.element, step('+'));
    };
    visit(model, true, false);
  }

  /** A repeating sequence, whose elements only make sense together, and so are added and removed together. */
  private turns(group: ModelGroup, elements: XmlElement[], end: Opening, at: (step: string) => Position): void {
    const type = oneTurnOf(group);
    const label = branchLabel(group);
    const turns = turnsOf(group, elements);
    const { parent } = end;
    const preceding = new Map(parent.children.map((each, index) => [each, parent.children[index - 1]]));
    turns.forEach((turn, index) => {
      const { key, depth } = at(String(index));
      this.slots.push({
        row: { key, depth, kind: 'element', label, state: 'present', required: turns.length <= group.min },
        edit: (action) => (action.type === 'remove' ? turn.flatMap((each) => this.edits.remove(each)) : []),
      });
      const inside = (step: string): Position => ({ key: `${key}/${step}`, depth: depth + 1 });
      this.fields(parent, type, type.particle, new Set(turn), inside, turn[0] && preceding.get(turn[0]));
    });
    if (turns.length < group.max)
      this.slots.push({
        row: { ...at('+'), kind: 'addition', label, state: 'absent' },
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
    const expanded =
      (holdsText || nil) && !hasAttributes
        ? undefined
        : (this.chosen(at.key) ?? (this.slots.length < rowsOpenedUnasked && at.depth < 12));
    const variants = declaration ? variantsOf(head ?? declaration) : [];
    const variant = variants.findIndex(
      (each) => isSameType(each.type, type) && each.declaration.name.local === declaration?.name.local,
    );
    const structural =
      isEnvelopeNamespace(element.namespace) ||
      (context.layout?.rpc === true && element.parent?.parent === this.root && element === accessor && required);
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
      ...(variants.length > 1 || (variants.length === 1 && variant < 0)
        ? { variants: variantLabels(variants, head ?? declaration), variant: variant < 0 ? undefined : variant }
        : {}),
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
          ? edits.retype(element, other.declaration, other.type)
          : edits.replace(accessor, other.declaration);
      return holdsText || !declaration ? edits.setText(element, '') : edits.replace(accessor, declaration);
    };
    this.slots.push({ row, edit });
    if (expanded && (nil || holdsText))
      this.attributes(element, type.kind === 'complex' ? type.attributes : [], (step) => ({
        key: `${at.key}/${step}`,
        depth: at.depth + 1,
      }));
    else if (expanded) this.content(element, type, at);
  }

  /** The independent element that nothing else refers to, and so goes with its accessor. */
  private orphaned(accessor: XmlElement, element: XmlElement): XmlElement[] {
    const mentions = element === accessor ? 0 : this.root.source.text.split(`#${referencedId(accessor)}"`).length - 1;
    return mentions === 1 && element.parent?.local === 'Body' ? [element] : [];
  }

  private absent(opening: Opening, declaration: ElementDeclaration, required: boolean, at: Position): void {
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
    const edit = (action: FormAction): TextEdit[] =>
      action.type === 'remove'
        ? []
        : this.edits.add(
            opening,
            declaration,
            action.type === 'set' ? action.value : action.type === 'nil' ? null : undefined,
          );
    this.slots.push({ row, edit });
  }

  private addition(opening: Opening, declaration: ElementDeclaration, at: Position): void {
    this.slots.push({
      row: { ...at, kind: 'addition', label: declaration.name.local, state: 'absent' },
      edit: () => this.edits.add(opening, declaration),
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
      const given = (action: FormAction): string | undefined =>
        action.type === 'set'
          ? action.value
          : action.type === 'add' && use
            ? (use.fixed ?? use.default ?? sampleValue(use.type))
            : undefined;
      this.slots.push({
        row: {
          ...inside(`@${clark(name)}`),
          kind: 'attribute',
          state: value === undefined ? 'absent' : 'present',
          ...about,
          ...inputFor(use?.type, value),
          ...missing,
        },
        edit: (action) => setAttributes(element, [[name, given(action)]]),
      });
    };
    for (const use of uses) add(use.name, use);
    for (const each of undeclared) add(each);
  }
}

function variantLabels(variants: ReturnType<typeof variantsOf>, head: ElementDeclaration | undefined): string[] {
  return variants.map(({ declaration, type }) => (declaration === head ? typeLabel(type) : declaration.name.local));
}
