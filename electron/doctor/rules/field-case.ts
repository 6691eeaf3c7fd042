import { listOf } from '#shared/text';
import { qname } from '../../soap/xml/names';
import { renameElements } from '../rename';
import type { Rule } from '../rule';
import type { Accessor, ExaminedMessage } from '../examined-message';
import { untypedAccessors } from './missing-xsi-type';

/** As java.beans.Introspector names a property: `FirstName` is `firstName`, and `URL` stays. */
export const beanName = (name: string): string => name.replace(/^\p{Lu}(?!\p{Lu})/u, (first) => first.toLowerCase());

const isMisspelled = ({ element: { local }, declared }: Accessor): boolean =>
  declared !== undefined && declared.name.local !== local && declared.name.local.toLowerCase() === local.toLowerCase();

/** The fields of structs in an encoded response that a Java bean would spell otherwise. */
function capitalised({ message, direction, accessors }: ExaminedMessage): Accessor[] {
  const isField = ({ part, holder }: Accessor): boolean =>
    part === 'values' && holder.kind === 'struct' && holder !== message.values;
  const applies = message.encoded && direction === 'response';
  return applies
    ? accessors().filter((each) => isField(each) && beanName(each.element.local) !== each.element.local)
    : [];
}

export const fieldCase: Rule = {
  name: 'field-case',
  title: 'A name differs from the expected one in case',
  breaks: ['ASMX', 'JAX-WS', 'Axis', 'Apache SOAP'],
  reproducedOn: 'ASMX',
  inMessage(examined) {
    // Capitals are reported only along with untyped values. Together they suggest a service whose Java clients have no
    // generated stubs to map the names.
    const fields =
      untypedAccessors(examined).length > 0 && !examined.accessors().some(isMisspelled) ? capitalised(examined) : [];
    const names = [...new Set(fields.map(({ element }) => element.local))];
    const message = `Fields start with a capital. Apache SOAP's beans look for ${listOf(names.map(beanName), 'and', 3)}.`;
    return fields.slice(0, 1).map(({ element }) => ({ at: element, message, severity: 'info' }));
  },
  repair: {
    does: "Spells names as the WSDL or the mappings do. Asked for by name, it otherwise gives an encoded response's fields a small first letter",
    apply(examined, named) {
      const misspelled = examined.accessors().filter(isMisspelled);
      const names =
        misspelled.length > 0 || !named
          ? misspelled.map(({ element, declared }) => [element, declared?.name.local ?? element.local] as const)
          : capitalised(examined).map(({ element }) => [element, beanName(element.local)] as const);
      const renamed = new Map(names.map(([element, local]) => [element, qname(element.namespace, local)]));
      return { edits: renameElements(examined, renamed) };
    },
  },
};
