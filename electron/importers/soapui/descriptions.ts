import { listOf } from '#shared/text';
import { child, descendants, type XmlElement } from '../../soap/xml/element';
import { joinNotes } from '../imported';
import { attributeAt, nameOf, type Config } from './config';
import type { Reading } from './reading';

/** The descriptions of these parts of the project, as one note. */
export function notesFrom(reading: Reading, ...holders: Config[]): string | undefined {
  const descriptions = holders.flatMap((holder) => child(holder, 'description') ?? []);
  for (const each of descriptions) reading.keptDescriptions.add(each);
  return joinNotes(...descriptions.map(({ text }) => text));
}

const isDescription = ({ local, text, parent }: XmlElement): boolean =>
  local === 'description' && text.trim() !== '' && attributeAt(parent, 'name') !== '';

export function reportOtherDescriptions(reading: Reading): void {
  const others = [...descendants(reading.root)].filter(
    (each) => isDescription(each) && !reading.keptDescriptions.has(each),
  );
  const owners = others.map(({ parent }) => nameOf(parent));
  if (owners.length > 0)
    reading.skip(
      `The description of ${listOf(owners, 'and')}`,
      'Only what becomes a service, a folder or a request has notes.',
    );
}
