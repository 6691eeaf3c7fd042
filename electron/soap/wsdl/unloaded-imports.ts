import { remember } from '#shared/collections';
import type { Finding } from '#shared/findings';
import { clark, type QName } from '../xml/names';
import { fieldsOf } from '../xsd/fields';
import { missingPartOf } from '../xsd/missing-parts';
import { displayAddress } from './addresses';
import { declarationsOf } from './check';
import type { Definition, MissingImport, Operation } from './model';

/** A name that the operation uses and nothing defines, for each namespace that has one. */
function undefinedNames(operation: Operation): QName[] {
  const byNamespace = new Map<string, QName>();
  const types = new Set(declarationsOf(operation.messages()).map(({ type }) => type));
  for (const type of types) {
    const missing = missingPartOf(type);
    if (missing && !byNamespace.has(missing.namespace)) byNamespace.set(missing.namespace, missing);
    if (type.kind === 'simple') continue;
    if (type.array) types.add(type.array.itemType);
    for (const field of fieldsOf(type).list) types.add(field.element.type);
  }
  return [...byNamespace.values()];
}

function findUnloaded({ missingImports }: Definition, operation: Operation): Finding[] {
  // An import may name no address at all. Only the messages' own parts are looked at then, because a whole schema is large.
  if (missingImports.length === 0) {
    const [first] = declarationsOf(operation.messages()).flatMap(({ type }) => missingPartOf(type) ?? []);
    const message =
      first &&
      `${operation.name} uses ${clark(first)}, which no schema defines, so its messages may be written or read wrongly.`;
    return message ? [{ rule: 'missing-import', severity: 'warning', message, line: 1 }] : [];
  }
  const names = undefinedNames(operation);
  // A document that did not load may have imported others, so any of them may be to blame for these.
  const unexplained = names.find((name) => !missingImports.some(({ namespace }) => namespace === name.namespace));
  const needOf = ({ namespace }: MissingImport): string | undefined => {
    const name = names.find((each) => each.namespace === namespace);
    if (name) return `${operation.name} uses ${name.local} from`;
    if (unexplained) return `${operation.name} uses ${unexplained.local}, which may come from`;
    return operation.messages().broken && `The messages of ${operation.name} may be defined in`;
  };
  return missingImports.flatMap((missing): Finding[] => {
    const need = needOf(missing);
    if (!need) return [];
    const { address, reason, file, line = 1, column } = missing;
    const message = `${need} the import ${displayAddress(address)}, which could not be loaded, so its messages may be written or read wrongly. ${reason}`;
    return [{ rule: 'missing-import', severity: 'warning', message, file, line, column }];
  });
}

const known = new WeakMap<Operation, Finding[]>();

/** A warning for each import that did not load and that the operation's messages depend on. */
export function unloadedImportsOf(definition: Definition, operation: Operation): Finding[] {
  return remember(known, operation, () => findUnloaded(definition, operation));
}
