import { randomUUID } from 'node:crypto';
import type { SoapVersion } from '#shared/values';
import type { Packaging } from '../settings/packaging';
import { addressOfPart } from '../soap/message/attachment-fields';
import { quoted } from '../soap/mime/content-type';
import { dimeMediaType } from '../soap/mime/dime-records';
import { packageMessage, type OutgoingPart } from '../soap/mime/package';
import { writeDime } from '../soap/mime/write-dime';
import { encodeEnvelope } from '../soap/xml/encode-charset';
import { escapeAttribute } from '../soap/xml/escape';
import { namespaces } from '../soap/xml/names';

export interface Wrapping {
  packaging: Packaging;
  version: SoapVersion;
  charset: string;
  action: string;
}

/** A DIME record has the whole address as its id, so it must be spelled as the envelope spells it. */
function recordIdOf({ contentId }: OutgoingPart, envelope: string): string {
  const written = escapeAttribute(contentId);
  const address = addressOfPart(contentId);
  const isNamedBare = envelope.includes(`="${written}"`) || envelope.includes(`='${written}'`);
  return isNamedBare && !envelope.includes(escapeAttribute(address)) ? contentId : address;
}

/** The body of a request, and its Content-Type. */
export async function packageRequest(
  envelope: string,
  parts: readonly OutgoingPart[],
  { packaging, version, charset, action: soapAction }: Wrapping,
): Promise<{ body: Buffer; contentType: string }> {
  const mediaType = version === '1.1' ? 'text/xml' : 'application/soap+xml';
  const action = version === '1.2' ? soapAction : '';
  const withAction = action && `; action=${quoted(action)}`;
  const bytes = await encodeEnvelope(envelope, charset);
  const labelled = `${mediaType}; charset=${charset}`;
  if (packaging === 'dime') {
    // The envelope's namespace is its usual type, but only a media type can name a charset.
    const namespace = version === '1.1' ? namespaces.envelope11 : namespaces.envelope12;
    const type = /^utf-?8$/.test(charset) ? namespace : labelled;
    const body = await writeDime([
      { id: `uuid:${randomUUID()}`, type, size: bytes.length, fill: async (into) => into.set(bytes) },
      ...parts.map((part) => ({ ...part, id: recordIdOf(part, envelope), type: part.contentType })),
    ]);
    return { body, contentType: dimeMediaType + withAction };
  }
  if (packaging === 'plain' && parts.length === 0) return { body: bytes, contentType: labelled + withAction };
  return packageMessage(bytes, parts, { mtom: packaging === 'mtom', mediaType, charset, action });
}
