import { reportMalformed } from '../xml/read-definition';
import { fieldsOf } from '../xsd/fields';
import type { ElementDeclaration, Type } from '../xsd/model';
import type { Definition, OperationMessages } from './model';

export function declarationsOf({ input, output, faults }: OperationMessages): ElementDeclaration[] {
  const layouts = output ? [input, output] : [input];
  return [
    ...layouts.flatMap((layout) => [...layout.body, ...layout.headers.map((header) => header.element)]),
    ...faults.flatMap((fault) => fault.elements),
  ];
}

/** Resolves everything that loading left for later, so that `problemsOf` is complete. */
export function resolveAll(definition: Definition): void {
  for (const { source } of definition.documents) reportMalformed(source);
  const { schemas } = definition;
  const operations = definition.bindings.flatMap((binding) => binding.operations);
  const types = new Set<Type>([
    ...operations.flatMap((operation) => declarationsOf(operation.messages())).map((element) => element.type),
    ...schemas
      .index()
      .all('element')
      .map((component) => schemas.elementOf(component).type),
    ...schemas
      .index()
      .all('type')
      .map((component) => schemas.typeOf(component)),
  ]);
  for (const type of types) {
    if (type.kind === 'simple') continue;
    if (type.array) types.add(type.array.itemType);
    for (const field of fieldsOf(type).list) types.add(field.element.type);
  }
}
