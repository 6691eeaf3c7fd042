import { setOwn } from '#shared/collections';
import type { Limits } from '#shared/limits';
import type { Attachment } from '#shared/workspace/connection';
import { readUserFile } from '../../base/read-file';
import { carriedPart, unusedPartId, type FilePart } from '../../exchange/attachments';
import { addressOfPart } from '../../soap/message/attachment-fields';
import type { PartSink } from '../../soap/message/encode-attachment';
import { isInputObject, parseInputObject, type InputObject, type InputValue } from '../../soap/message/input-value';
import { yamlText } from '../../workspace/yaml-file';
import { readInput } from './input';
import { warn } from './output';
import { splitPair } from './split-pair';
import { LatherError } from '#shared/errors';
import { isDescribing } from '../../soap/message/input-parts';

export interface AttachmentFlags {
  mtom?: boolean;
  dime?: boolean;
  attach?: string[];
}

const attachmentKeys = ['$attachment', '$contentType', '$base64'];

/** Reads the JSON of `--args` and `--soap-header`, and gathers the files that travel beside the envelope. */
export class CallArguments implements PartSink {
  readonly attachments: Attachment[];
  /** The attachments whose bytes were in the JSON. */
  readonly parts: FilePart[] = [];
  readonly mtom: boolean;
  private readonly filesAsParts: boolean;
  private readonly paths = new WeakMap<Uint8Array, string>();

  constructor(
    { mtom = false, dime = false, attach = [] }: AttachmentFlags,
    private readonly limits: Limits,
  ) {
    this.mtom = mtom;
    this.filesAsParts = mtom || dime;
    this.attachments = attach
      .map((pair) => splitPair(pair, '--attach', 'invoice=invoice.pdf'))
      .map(([contentId, file]) => ({ contentId, file, swa: !this.filesAsParts }));
  }

  /** Each `{"$file": path}` becomes the file's bytes or, in `--args` with MTOM or DIME, the address of a part. */
  async read(written: string, flag: '--args' | '--soap-header'): Promise<InputObject> {
    const file = written.startsWith('@') ? written.slice(1) : undefined;
    const json = file === undefined ? written : yamlText(await readInput(file, this.limits), file);
    const values = parseInputObject(json, file ?? flag);
    await this.resolveFiles(values, this.filesAsParts && flag === '--args');
    return values;
  }

  add(bytes: Uint8Array): string {
    return this.attach(this.paths.get(bytes) ?? '', true);
  }

  private attach(file: string, swa: boolean): string {
    const contentId = unusedPartId([...this.attachments, ...this.parts]);
    this.attachments.push({ contentId, file, swa });
    return contentId;
  }

  private async resolveFiles(value: InputValue, asParts: boolean): Promise<InputValue> {
    if (Array.isArray(value)) return Promise.all(value.map((item) => this.resolveFiles(item, asParts)));
    if (!isInputObject(value)) return value;
    const { $attachment: id, $file: file } = value;
    const entries = Object.entries(value);
    const others = entries.filter(([key]) => !(typeof id === 'string' ? attachmentKeys : ['$file']).includes(key));
    // What stands beside a file, such as an attribute, describes the element that holds it.
    if ((typeof id === 'string' || typeof file === 'string') && others.length > 0) {
      const [stray] = others.find(([key]) => !key.startsWith('@') && !isDescribing(key)) ?? [];
      if (stray !== undefined)
        throw new LatherError(
          'invalid-value',
          `"${stray}" stands beside a file, which is the whole content.`,
          'Give one of the two.',
        );
      const own = Object.fromEntries(entries.filter((entry) => !others.includes(entry)));
      return this.resolveFiles({ ...Object.fromEntries(others), $value: own }, asParts);
    }
    if (typeof id === 'string') {
      const isAttached = [...this.attachments, ...this.parts].some(({ contentId }) => contentId === id);
      const part = isAttached ? undefined : carriedPart(id, value);
      if (part) this.parts.push(part);
      else if (!isAttached) warn(`Warning: nothing is attached as ${id}. Add --attach ${id}=FILE.`);
      return addressOfPart(id);
    }
    if (typeof file === 'string') {
      if (asParts) return addressOfPart(this.attach(file, false));
      const bytes = await readUserFile(file, this.limits, 'messageMegabytes');
      this.paths.set(bytes, file);
      return bytes;
    }
    for (const [key, member] of Object.entries(value)) {
      // An attribute cannot hold an xop:Include.
      if (member !== undefined) setOwn(value, key, await this.resolveFiles(member, asParts && !key.startsWith('@')));
    }
    return value;
  }
}
