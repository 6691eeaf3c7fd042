import { randomUUID } from 'node:crypto';
import { isDate, isUint8Array } from 'node:util/types';
import { getOwn, isRecord, setOwn } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { shorten } from '#shared/text';
import { bytesPart, carriedPart, unusedPartId, type FilePart } from '../../exchange/attachments';
import type { Packaging } from '../../settings/packaging';
import { addressOfPart } from '../../soap/message/attachment-fields';
import type { PartSink } from '../../soap/message/encode-attachment';
import { isInputObject, type InputObject, type InputValue } from '../../soap/message/input-value';
import type { NamedAttachment } from './api';
import { attachmentSchema } from './options';
import { attachedBytes } from './results';
import { checked } from './service';

const maxDepth = 1000;

/** Turns a caller's values into the encoder's, and gathers the MIME parts that travel beside them. */
export class Parameters implements PartSink {
  readonly parts: FilePart[] = [];
  /** Each object is copied once, which preserves shared and cyclic values. SOAP encoding can express both. */
  private readonly copies = new Map<object, InputValue>();

  constructor(private readonly packaging: Packaging) {}

  get mtom(): boolean {
    return this.packaging === 'mtom';
  }

  add(bytes: Uint8Array, swa = true): string {
    const contentId = unusedPartId(this.parts);
    this.attach({ contentId, bytes }, swa);
    return contentId;
  }

  attach({ contentId, contentType, bytes }: NamedAttachment, swa: boolean): void {
    this.parts.push(bytesPart(contentId, contentType, bytes, swa));
  }

  /** `bound` names the parameters that the WSDL binds to MIME parts. */
  read(given: unknown, what: string, bound: readonly string[] = []): InputObject {
    if (given === undefined) return {};
    const rest = isRecord(given) && Object.entries(given).filter(([name]) => !bound.includes(name));
    const values = rest && this.copy(Object.fromEntries(rest), '', 0);
    if (!isRecord(given) || !isInputObject(values))
      throw new LatherError('usage', `${what} must be one object.`, "Name each value, as in { symbol: 'ACME' }.");
    for (const name of bound) {
      const part = checked(attachmentSchema.optional(), getOwn(given, name), `The contents of ${name}`);
      if (part) this.attach({ ...part, contentId: `${encodeURIComponent(name)}=${randomUUID()}@lather` }, true);
    }
    return values;
  }

  private copy(value: unknown, key: string, depth: number): InputValue {
    if (value === null || value === undefined) return null;
    if (typeof value === 'string' || typeof value === 'number') return value;
    if (typeof value === 'boolean' || typeof value === 'bigint') return value;
    if (typeof value !== 'object' || depth > maxDepth) {
      const why = typeof value === 'object' ? 'is nested too deeply' : `is a ${typeof value}`;
      throw new LatherError('invalid-value', `${shorten(key)} ${why}.`, 'Give plain data.');
    }
    if (isDate(value)) return value.toJSON() ?? 'Invalid Date';
    const bytes = isUint8Array(value) ? value : attachedBytes.get(value);
    if (bytes) return this.binary(bytes, key);
    if ('$attachment' in value && typeof value.$attachment === 'string') return this.named(value.$attachment, value);

    const known = this.copies.get(value);
    if (known) return known;
    if (Array.isArray(value)) {
      const items: InputValue[] = [];
      this.copies.set(value, items);
      for (const item of value) items.push(this.copy(item, key, depth + 1));
      return items;
    }
    const members: InputObject = {};
    this.copies.set(value, members);
    for (const [name, member] of Object.entries(value))
      if (member !== undefined) setOwn(members, name, this.copy(member, name, depth + 1));
    return members;
  }

  private named(id: string, value: Record<string, unknown>): string {
    const part = this.parts.some(({ contentId }) => contentId === id) ? undefined : carriedPart(id, value);
    if (part) this.parts.push(part);
    return addressOfPart(id);
  }

  private binary(bytes: Uint8Array, key: string): InputValue {
    // An attribute cannot hold an xop:Include.
    // The bytes are wrapped in a Buffer, because under some test runners a Uint8Array comes from another realm.
    if (this.packaging === 'plain' || key.startsWith('@'))
      return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    return addressOfPart(this.add(bytes, false));
  }
}
