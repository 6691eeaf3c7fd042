import type { Hover } from '#shared/contract/editing';
import { listOf } from '#shared/text';
import { contentEnd, elementAt } from '../xml/element';
import { isEnvelopeNamespace } from '../xml/names';
import { readMessageXml } from '../xml/read-message';
import { fieldsOf } from '../xsd/fields';
import { textTypeOf, typeLabel, type SimpleType } from '../xsd/model';
import { declaredAt, type EditingContext } from './context';

/** What the contract says about the element or attribute whose tag is at the offset. */
export function hover(xml: string, offset: number, context: EditingContext): Hover | undefined {
  const { root } = readMessageXml(xml);
  const element = root && elementAt(root, offset);
  if (!element || isEnvelopeNamespace(element.namespace)) return undefined;
  const isInContent = offset >= element.contentStart && offset < contentEnd(element);
  if (isInContent) return undefined;
  const { declaration, type } = declaredAt(element, context);

  const word = /(?:^|\s)(?:[\w.-]+:)?([\w.-]*)$/
    .exec(xml.slice(element.start, offset))?.[1]
    ?.concat(/^[\w.-]*/.exec(xml.slice(offset))?.[0] ?? '');
  const use =
    type.kind === 'complex' && offset < element.contentStart
      ? type.attributes.find(({ name }) => name.local === word)
      : undefined;
  if (use)
    return {
      title: `@${use.name.local}: ${typeLabel(use.type)}`,
      facts: [use.required ? 'Required' : 'Optional', ...constraints(use.type)],
      documentation: use.documentation,
    };
  if (!declaration) return undefined;

  const parentType = element.parent && declaredAt(element.parent, context).type;
  const field = parentType?.kind === 'complex' ? fieldsOf(parentType).byName.get(element.local)?.[0] : undefined;
  const repeats = field && field.max > 1 && (field.max === Infinity ? 'may repeat' : `up to ${field.max} times`);
  const occurrence = [field && (field.min > 0 ? 'Required' : 'Optional'), repeats, declaration.nillable && 'may be nil']
    .filter(Boolean)
    .join(', ');
  const textType = textTypeOf(type);
  return {
    title: `${element.local}: ${typeLabel(type)}`,
    facts: [...(occurrence ? [occurrence] : []), ...(textType ? constraints(textType) : [])],
    documentation: declaration.documentation ?? type.documentation,
  };
}

function constraints({ facets }: SimpleType): string[] {
  const {
    enumeration,
    patterns,
    whiteSpace: _whiteSpace,
    scope: _scope,
    enumerationScopes: _scopes,
    ...bounds
  } = facets;
  return [
    ...(enumeration ? [`One of ${listOf(enumeration, 'or', 20)}`] : []),
    ...(patterns?.map((step) => `pattern ${step.join(' or ')}`) ?? []),
    ...Object.entries(bounds).flatMap(([facet, value]) => (value === undefined ? [] : `${facet} ${value}`)),
  ];
}
