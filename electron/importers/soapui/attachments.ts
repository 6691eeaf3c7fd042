import { posix } from 'node:path';
import { unzipSync } from 'fflate';
import { LatherError } from '#shared/errors';
import type { Attachment } from '#shared/workspace/connection';
import { childrenNamed, type XmlElement } from '../../soap/xml/element';
import { textAt, type SizeBudget } from './config';
import type { Translator } from './expansions';
import { outsidePath, pathIn, readNearbyFile, rootAdvice } from './nearby-files';
import type { Reading } from './reading';
import { render } from './template';

/** The first entry of a ZIP archive. Undefined if it is damaged. */
function unpack(base64: string, sizeBudget: SizeBudget): Uint8Array | undefined {
  let seen = 0;
  try {
    const entries = unzipSync(Buffer.from(base64, 'base64'), {
      // fflate keeps no more than the size that an entry declares, so a false size cannot evade the limit.
      filter: ({ originalSize }) => {
        seen++;
        if (seen === 1) sizeBudget.spend(originalSize);
        return seen === 1;
      },
    });
    return Object.values(entries)[0];
  } catch (error) {
    if (error instanceof LatherError) throw error;
    return undefined;
  }
}

/** Adds a file to the import and returns its key. Steps that were cloned from one request share the same file. */
export function keepFile({ imported: { files } }: Reading, name: string, bytes: Uint8Array): string {
  const same = [...files].find(([key, each]) => key.endsWith(`/${name}`) && Buffer.compare(each, bytes) === 0);
  const key = same?.[0] ?? `soapui/${files.size}/${name}`;
  files.set(key, bytes);
  return key;
}

export async function attachmentsOf(call: XmlElement, envelope: string, translator: Translator): Promise<Attachment[]> {
  const { reading, place } = translator.site;
  const attachments: Attachment[] = [];
  for (const element of childrenNamed(call, 'attachment')) {
    const name =
      posix.basename(pathIn(textAt(element, 'name') || textAt(element, 'url'))).replace(/[{}]/g, '') || 'attachment';
    const data = textAt(element, 'data').trim();
    const url = data ? '' : translator.constant(textAt(element, 'url'));
    const bytes = data ? unpack(data, reading.sizeBudget) : await readNearbyFile(reading, url);
    if (!bytes && !url) {
      translator.problems.add(`The attachment ${name} is damaged or has no content.`);
      continue;
    }
    const outside = bytes ? '' : outsidePath(reading, url);
    if (outside) {
      const why = `It is not in the project or its folder, so it was not read. It is looked for at ${outside}, once you allow that.${rootAdvice(reading, url)}`;
      reading.skip(`${place}: the attachment ${name}`, why);
    } else if (url) reading.note(`The attachment ${posix.basename(pathIn(url))} was copied from the project's folder.`);
    // SoapUI ties an attachment to a `cid:` field by its part, and only names the MIME part by its content id.
    const ids = [textAt(element, 'part'), textAt(element, 'contentId').replace(/^<|>$/g, '')];
    const isCited = (id: string): boolean =>
      envelope
        .split(`cid:${id}`)
        .slice(1)
        .some((after) => /^[\s<"']/.test(after));
    const cited = ids.find((id) => id && isCited(id));
    attachments.push({
      contentId: cited ?? (ids[1] || name),
      file: bytes ? keepFile(reading, name, bytes) : render([outside], reading, 'text'),
      contentType: textAt(element, 'contentType') || undefined,
    });
  }
  return attachments;
}
