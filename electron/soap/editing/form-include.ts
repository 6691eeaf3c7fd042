import { LatherError } from '#shared/errors';
import { unescapeName } from '../message/dataset-schema';
import { applyEdits } from '../xml/edits';
import type { XmlElement } from '../xml/element';
import { readMessageXml } from '../xml/read-message';
import type { EditingContext } from './context';
import { editableRows } from './form';
import type { EditableRow } from './form-row';

/** Each choice or repeating group around a field takes one edit, and real schemas nest only a few. */
const mostEditsForField = 16;

function rowsInside(xml: string, context: EditingContext, key: string): EditableRow[] {
  const { root } = readMessageXml(xml);
  const rows = root ? editableRows(root, context, (each) => `${key}/`.startsWith(`${each}/`)) : [];
  return rows.filter(({ row }) => row.key.startsWith(`${key}/`));
}

interface Included {
  xml: string;
  /** The key of the field's row. */
  key: string;
}

function includeChild(parent: Included, context: EditingContext, label: string): Included {
  let { xml } = parent;
  for (let count = 0; count < mostEditsForField; count++) {
    const rows = rowsInside(xml, context, parent.key);
    // The form shows a DataSet's names without their escapes.
    const labels = [label, unescapeName(label)];
    const own = rows.find(
      ({ row }) => labels.includes(row.label) && (row.kind === 'element' || row.kind === 'attribute'),
    );
    if (own) {
      const edits = own.row.state === 'present' ? [] : own.edit({ type: 'add' });
      return { xml: applyEdits(xml, edits), key: own.row.key };
    }
    const holder = rows.find(({ offers }) => offers?.some((each) => each.label === label));
    const offer = holder?.offers?.find((each) => each.label === label);
    if (!holder || !offer) break;
    xml = applyEdits(xml, holder.edit(offer.action));
  }
  throw new LatherError(
    'not-found',
    `${label} cannot be added at this place in the message.`,
    'Search for it again, or write it in the XML.',
  );
}

/** Adds each missing part of a path below the row with this key, using the same edits that a user would make. */
export function includeField(
  root: XmlElement,
  context: EditingContext,
  key: string,
  path: readonly string[],
): Included {
  let included = { xml: root.source.text, key };
  for (const label of path) included = includeChild(included, context, label);
  return included;
}
