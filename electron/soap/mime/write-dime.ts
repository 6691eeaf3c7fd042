import { LatherError } from '#shared/errors';
import { shorten } from '#shared/text';
import { padded, typeFormats, writeHeader, type RecordHeader } from './dime-records';
import type { OutgoingPart } from './package';
import { readDime } from './read-dime';

/** A payload to send. */
export type OutgoingPayload = Pick<RecordHeader, 'id' | 'type'> & Pick<OutgoingPart, 'size' | 'fill'>;

/** A larger payload is sent in chunks, so that a server which reads one record at a time need not hold all of it. */
const usualChunkSize = 1024 * 1024;
const longestLabel = 0xffff;

function headersOf(payload: OutgoingPayload, isFirst: boolean, isLast: boolean, chunkSize: number): RecordHeader[] {
  const { id, type, size } = payload;
  if ([id, type].some((label) => Buffer.byteLength(label) > longestLabel))
    throw new LatherError('invalid-value', `The id or type of ${shorten(id)} is too long for DIME.`, 'Shorten it.');
  const typeFormat = /^[a-z][\w+.-]*:/i.test(type) ? typeFormats.uri : typeFormats.mediaType;
  const count = Math.max(1, Math.ceil(size / chunkSize));
  return Array.from({ length: count }, (_each, index) => ({
    ...(index === 0 ? { typeFormat, id, type } : { typeFormat: typeFormats.unchanged, id: '', type: '' }),
    begins: isFirst && index === 0,
    ends: isLast && index === count - 1,
    continues: index < count - 1,
    dataLength: Math.min(chunkSize, size - index * chunkSize),
  }));
}

/** A DIME message of these payloads, the envelope first. */
export async function writeDime(payloads: readonly OutgoingPayload[], chunkSize = usualChunkSize): Promise<Buffer> {
  const planned = payloads.map((payload, index) => {
    // The envelope stays in one record, because not every server can parse XML across chunks.
    const largest = index === 0 ? Math.max(1, payload.size) : chunkSize;
    const records = headersOf(payload, index === 0, index === payloads.length - 1, largest).map((header) => ({
      head: writeHeader(header),
      dataLength: header.dataLength,
    }));
    const length = records.reduce((sum, { head, dataLength }) => sum + head.length + padded(dataLength), 0);
    return { payload, records, length };
  });

  const body = Buffer.alloc(planned.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const { payload, records, length } of planned) {
    // The bytes land at the end of their place and are then moved forward, so that a large file is in memory once.
    let from = at + length - payload.size;
    await payload.fill(body.subarray(from, at + length));
    for (const { head, dataLength } of records) {
      const dataStart = at + head.copy(body, at);
      body.copyWithin(dataStart, from, from + dataLength);
      at = dataStart + padded(dataLength);
      body.fill(0, dataStart + dataLength, at);
      from += dataLength;
    }
  }
  return body;
}

/** The message with other bytes as its envelope, and all its attachments as they are. Undefined if it has no whole envelope. */
export function withDimeEnvelope(body: Buffer, envelope: Buffer): Buffer | undefined {
  const [first] = readDime(body).payloads;
  if (first?.end === undefined) return undefined;
  const head = writeHeader({ ...first, begins: true, continues: false, dataLength: envelope.length });
  const padding = Buffer.alloc(padded(envelope.length) - envelope.length);
  return Buffer.concat([head, envelope, padding, body.subarray(first.end)]);
}
