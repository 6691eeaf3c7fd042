import { defaultEncoding } from '#shared/encoding';
import { Annotator } from '../soap/message/annotator';
import { schemaNamespaceByYear } from '../soap/xml/names';
import type { ExaminedMessage } from './examined-message';

/** Writes encoding attributes in the message's own version of SOAP and of XML Schema. */
export function annotatorFor({ message: { envelope } }: ExaminedMessage): Annotator {
  const declared = new Set(envelope.root.scope.values());
  const schemaYear = ([2001, 2000, 1999] as const).find((year) =>
    declared.has(`${schemaNamespaceByYear[year]}-instance`),
  );
  return new Annotator(envelope.version, true, { ...defaultEncoding, schemaYear: schemaYear ?? 2001 });
}
