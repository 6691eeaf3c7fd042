// The records of Direct Internet Message Encapsulation, version 1 (draft-nielsen-dime-02, section 3.2).

export const dimeMediaType = 'application/dime';

export const typeFormats = { unchanged: 0, mediaType: 1, uri: 2, unknown: 3, none: 4 } as const;

export interface RecordHeader {
  /** The first record of its message. */
  begins: boolean;
  /** The last record of its message. */
  ends: boolean;
  /** The next record has more of the same payload. */
  continues: boolean;
  typeFormat: number;
  id: string;
  type: string;
  dataLength: number;
}

const version = 1;
const fixedLength = 12;
const flags = { begins: 4, ends: 2, continues: 1 };

/** Each field of a record is filled up to a multiple of four bytes. */
export const padded = (length: number): number => Math.ceil(length / 4) * 4;

export const hasKnownVersion = (body: Buffer, at: number): boolean => (body[at] ?? 0) >> 3 === version;

/** Whether a body starts as a DIME message does. No text does, because of the zero in the length of the type. */
export function looksLikeDime(body: Buffer): boolean {
  const [first = 0, second = 0] = body;
  const isTyped = second === typeFormats.mediaType << 4 || second === typeFormats.uri << 4;
  return hasKnownVersion(body, 0) && (first & flags.begins) !== 0 && isTyped && body[6] === 0 && body[7] !== 0;
}

/** Undefined if the body ends before the record's data starts. Options are passed over, as none is defined for SOAP. */
export function readHeader(body: Buffer, at: number): (RecordHeader & { dataStart: number }) | undefined {
  if (at + fixedLength > body.length) return undefined;
  const idLength = body.readUInt16BE(at + 4);
  const typeLength = body.readUInt16BE(at + 6);
  const idStart = at + fixedLength + padded(body.readUInt16BE(at + 2));
  const typeStart = idStart + padded(idLength);
  const dataStart = typeStart + padded(typeLength);
  if (dataStart > body.length) return undefined;
  const first = body.readUInt8(at);
  return {
    begins: (first & flags.begins) !== 0,
    ends: (first & flags.ends) !== 0,
    continues: (first & flags.continues) !== 0,
    typeFormat: body.readUInt8(at + 1) >> 4,
    id: body.toString('utf8', idStart, idStart + idLength),
    type: body.toString('utf8', typeStart, typeStart + typeLength),
    dataLength: body.readUInt32BE(at + 8),
    dataStart,
  };
}

/** All of a record that stands before its data. */
export function writeHeader({ begins, ends, continues, typeFormat, id, type, dataLength }: RecordHeader): Buffer {
  const idLength = Buffer.byteLength(id);
  const typeLength = Buffer.byteLength(type);
  const header = Buffer.alloc(fixedLength + padded(idLength) + padded(typeLength));
  header[0] =
    (version << 3) | (begins ? flags.begins : 0) | (ends ? flags.ends : 0) | (continues ? flags.continues : 0);
  header[1] = typeFormat << 4;
  header.writeUInt16BE(idLength, 4);
  header.writeUInt16BE(typeLength, 6);
  header.writeUInt32BE(dataLength, 8);
  header.write(id, fixedLength);
  header.write(type, fixedLength + padded(idLength));
  return header;
}
