import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { call } from '../support/cli';
import { temporaryFolder } from '../support/soap';

// This is more than one DIME chunk, and not a multiple of four.
const size = 1_100_001;
const bytes = Buffer.alloc(size, Uint8Array.from(Array(256).keys()));
const sha256 = createHash('sha256').update(bytes).digest('hex');

/** These tests share the Axis server that stacks.test.ts starts. */
export function axisFileTests(stack: { origin: string }) {
  const ask = (operation: string, args: object, ...flags: string[]) =>
    call(`${stack.origin}/axis/services/Files?wsdl`, operation, args, ...flags);

  test.each([[[]], [['--mtom']], [['--dime']]])('a DataHandler arrives whole, with %j', async (flags) => {
    const file = join(temporaryFolder(), 'scan.pdf');
    writeFileSync(file, bytes);
    const answers = await Promise.all([
      ask('upload', { name: 'a', file: { $file: file } }, ...flags),
      ask('upload', { name: 'a', file: { $attachment: 'scan' } }, '--attach', `scan=${file}`, ...flags),
    ]);
    for (const answer of answers)
      expect(answer).toMatchObject({ values: { uploadReturn: `${size} ${sha256} application/pdf` }, findings: [] });
  });

  test.each([false, true])('a DataHandler comes back whole, with DIME %s', async (dime) => {
    const { values, attachments, findings } = await ask('download', { size, dime });
    expect([attachments, findings]).toMatchObject([[{ size, sha256 }], []]);
    expect(values).toEqual({ downloadReturn: { $attachment: attachments[0].contentId } });
  });
}
