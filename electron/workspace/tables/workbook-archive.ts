import { posix } from 'node:path';
import { unzipSync, type UnzipFileInfo } from 'fflate';
import { LatherError, messageOf } from '#shared/errors';
import { megabyte, raiseLimitHint, type Limits } from '#shared/limits';
import { decodeXmlBytes } from '../../soap/xml/charset';
import { attribute, type XmlElement } from '../../soap/xml/element';
import { readMessageXml } from '../../soap/xml/read-message';
import { badTable } from './table';

export interface Relationship {
  id: string;
  /** The last word of its type, which is the same in strict and in transitional files. */
  type: string;
  part: string;
}

/** The zip that a workbook is. Only the parts that are asked for are unpacked, and together they keep to the limit. */
export class WorkbookArchive {
  private unpacked = 0;

  constructor(
    private readonly file: string,
    private readonly bytes: Buffer,
    private readonly limits: Limits,
  ) {}

  read(part: string): Uint8Array | undefined {
    const filter = ({ name, size, originalSize }: UnzipFileInfo): boolean => {
      if (name.replaceAll('\\', '/').toLowerCase() !== part.toLowerCase()) return false;
      // fflate keeps no more than the size that an entry declares, so a false one gains nothing.
      this.unpacked += Math.max(size, originalSize);
      if (this.unpacked <= this.limits.messageMegabytes * megabyte) return true;
      const message = `The workbook unpacks to more than ${this.limits.messageMegabytes} MB.`;
      throw new LatherError('limit', message, raiseLimitHint('messageMegabytes'), { file: this.file });
    };
    try {
      return Object.values(unzipSync(this.bytes, { filter }))[0];
    } catch (error) {
      throw error instanceof LatherError ? error : this.damaged(messageOf(error));
    }
  }

  xml(part: string): XmlElement {
    const bytes = this.read(part);
    if (!bytes) throw this.damaged(`${part} is missing`);
    return this.parse(part, bytes);
  }

  /** Those of a part, or with `''` those of the whole file. */
  relationships(owner: string): Relationship[] {
    const folder = posix.dirname(owner);
    const list = posix.join(folder, '_rels', `${posix.basename(owner)}.rels`);
    const bytes = this.read(list);
    return (bytes ? this.parse(list, bytes).children : []).map((each) => ({
      id: attribute(each, 'Id') ?? '',
      type: posix.basename(attribute(each, 'Type') ?? ''),
      part: posix.resolve('/', folder, attribute(each, 'Target') ?? '').slice(1),
    }));
  }

  damaged(cause: string): LatherError {
    return badTable(this.file, `The workbook is damaged: ${cause}.`, 'Open it in a spreadsheet and save it again.');
  }

  private parse(part: string, bytes: Uint8Array): XmlElement {
    const { root, wellFormed } = readMessageXml(decodeXmlBytes(bytes).text, this.limits);
    if (!root || !wellFormed) throw this.damaged(`${part} is not well-formed XML`);
    return root;
  }
}
