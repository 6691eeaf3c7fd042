// Each side writes what the other reads most easily. The JVM writes lines of JSON after a marker, so that whatever else
// reaches its output is just printed text. Lather writes tagged values, since not every Groovy has a working JSON parser.
import * as z from 'zod';

export type Value = undefined | null | boolean | number | string | Uint8Array | readonly Value[] | Fields;
export interface Fields {
  readonly [name: string]: Value;
}

const tags = { nothing: 0, flag: 1, number: 2, text: 3, bytes: 4, list: 5, fields: 6 };

/** Each value is a tag, a number of four bytes, and then as many bytes or values as that number says. */
export function encode(message: Fields): Buffer {
  let bytes = Buffer.allocUnsafe(1024);
  let length = 0;
  const head = (tag: number, size: number, room = 0): void => {
    const needed = length + 5 + room;
    if (needed > bytes.length) bytes = Buffer.concat([bytes], needed + bytes.length);
    length = bytes.writeInt32BE(size, bytes.writeUInt8(tag, length));
  };
  const write = (value: Value): void => {
    if (value === undefined || value === null) head(tags.nothing, 0);
    else if (typeof value === 'boolean') head(tags.flag, Number(value));
    else if (typeof value === 'number') head(tags.number, Math.round(value));
    else if (typeof value === 'string') {
      const size = Buffer.byteLength(value);
      head(tags.text, size, size);
      length += bytes.write(value, length);
    } else if (value instanceof Uint8Array) {
      head(tags.bytes, value.length, value.length);
      bytes.set(value, length);
      length += value.length;
    } else if (Array.isArray(value)) {
      head(tags.list, value.length);
      value.forEach(write);
    } else {
      const entries = Object.entries(value);
      head(tags.fields, entries.length);
      for (const entry of entries) entry.forEach(write);
    }
  };
  write(message);
  return bytes.subarray(0, length);
}

const job = z.number().nullable();

const failureSchema = z.object({
  /** For `class` and `member`, the message is the name of what is missing. */
  kind: z.enum(['syntax', 'assertion', 'class', 'member', 'error']),
  message: z.string(),
  line: z.number().nullish(),
  column: z.number().nullish(),
});

const doneSchema = z.object({
  type: z.literal('done'),
  job,
  value: z.string().nullish(),
  failure: failureSchema.optional(),
  hasAsserted: z.boolean(),
  mayFail: z.boolean().optional(),
  endsInComparison: z.boolean().optional(),
  missing: z.array(z.string()).optional(),
});

export const fromJvmSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('log'), job, text: z.string() }),
  z.object({ type: z.literal('ask'), job, id: z.number(), name: z.string(), arguments: z.array(z.unknown()) }),
  doneSchema,
]);

export type Failure = z.infer<typeof failureSchema>;
export type Done = z.infer<typeof doneSchema>;
