import type { FormAction, HiddenField } from '#shared/contract/editing';
import { defaultEncoding } from '#shared/encoding';
import { formEdits, formRows } from '../../electron/soap/editing/form';
import { includeField } from '../../electron/soap/editing/form-include';
import { searchHiddenFields } from '../../electron/soap/editing/form-search';
import { validateMessage } from '../../electron/soap/validation/validate-message';
import { applyEdits } from '../../electron/soap/xml/edits';
import { readMessageXml } from '../../electron/soap/xml/read-message';
import { decode, load, registryFor } from './soap';

/** The form for a request of the WSDL's first operation. */
export async function editor(wsdl: string, xml: string) {
  const definition = await load(wsdl);
  const [operation] = definition.bindings[0].operations;
  const layout = operation.messages().input;
  const context = {
    version: '1.1' as const,
    registry: registryFor(definition),
    encoding: defaultEncoding,
    encoded: layout.encoded,
    layout,
    headers: layout.headers,
  };
  const rows = () => formRows(readMessageXml(xml).root, context, {});
  const row = (label: string, kind?: string) =>
    rows().findLast((each) => each.label === label && (kind ? each.kind === kind : each.kind !== 'addition'));
  return {
    context,
    row,
    rows,
    xml: () => xml,
    search: (text: string) => searchHiddenFields(readMessageXml(xml).root, context, text),
    include({ key, path }: HiddenField) {
      const included = includeField(readMessageXml(xml).root, context, key, path);
      xml = included.xml;
      return rows().find((each) => each.key === included.key);
    },
    values: () => decode(xml, definition).values,
    problems: async () =>
      (await validateMessage(xml, { registry: context.registry, operations: [operation] })).problems,
    act: (label: string, action: FormAction, kind?: string) =>
      void (xml = applyEdits(xml, formEdits(readMessageXml(xml).root, context, row(label, kind).key, action))),
  };
}
