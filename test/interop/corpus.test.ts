import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { LatherError } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import { openDefinition } from '../../electron/sources/open-definition';
import { readSavedMessage } from '../../electron/sources/saved-message';
import { sampleRequest } from '../../electron/soap/message/sample-message';
import { validateMessage } from '../../electron/soap/validation/validate-message';
import { latherJson } from '../support/cli';
import { corpus, hasCorpus, outside } from '../support/paths';
import { decode, registryFor } from '../support/soap';

const captures = join(outside, 'stacks/captures');
const offline = (path: string) => openDefinition(path, { offline: true, timeout: 0, limits: defaultLimits });
const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((each) => each.isFile())
    .map((each) => join(each.parentPath, each.name));

async function decodeFile(path: string, wsdl?: string) {
  const { body, contentType } = await readSavedMessage(readFileSync(path), defaultLimits);
  return decode(body, wsdl ? await offline(join(captures, wsdl)) : undefined, [], contentType);
}

describe.skipIf(!hasCorpus)('captured traffic', () => {
  const item = { id: 1, name: 'Café', price: 9.5 };
  const alice = {
    city: 'Exampleton',
    phoneNumber: { areaCode: 555, exchange: '010', number: '0199' },
    state: null,
    streetName: 'Café Row',
    streetNum: 1,
    zip: 12345,
  };
  const account = (UserID: number) => ({
    UserID,
    FirstName: 'Zoë',
    Created: '2020-01-02T03:04:05',
    Role: 'Editor',
    Groups: ['staff'],
  });

  test.each<[string, string, unknown]>([
    ['axis/getRepeated', '', { getRepeatedReturn: [alice, alice] }],
    ['axis/getRepeated', 'axis/AddressBook.wsdl', { getRepeatedReturn: [alice, alice] }],
    [
      'axis/getMatrix',
      '',
      {
        getMatrixReturn: [
          [1, 2],
          [3, 4],
        ],
      },
    ],
    ['axis/getCycle', '', { getCycleReturn: { label: 'a', next: { label: 'b', next: { $ref: '#id0' } } } }],
    ['axis/soap12', 'axis/AddressBook.wsdl', { getSumReturn: 1 }],
    ['mono/rpc-getusers-two', 'mono/Rpc.wsdl', { GetUsersResult: [account(1), account(2)] }],
    ['mono/rpc12-out-params', 'mono/Rpc.wsdl', { DivideResult: false, Quotient: 3, Remainder: 1 }],
    ['mono/doc-out-params-void', 'mono/Doc.wsdl', { First: 'Ada', Last: 'Lovelace' }],
    ['mono/doc-dataset', '', { GetDataSetResult: { User: [{ UserID: 1, 'Full Name': 'Alice' }, { UserID: 2 }] } }],
    ['php/wsdl-soap12', 'php/shop.wsdl', { return: [item, item] }],
    ['php/nowsdl-mixed', '', { return: [1, 'two', 3.5, null, false] }],
    ['php/nowsdl-map', '', { return: { colour: 'red', size: 3, nested: { on: true }, list: [1, 2], none: null } }],
    ['soaplite/shared', '', { Array: [{ name: 'same' }, { name: 'same' }] }],
    ['soaplite/several', '', { 's-gensym9': 1, 's-gensym11': 'two', Array: [3, 4] }],
    ['spyne/empty-array', 'spyne/soap11.wsdl', { list_namesResult: { string: [] } }],
    ['spyne/two-results', 'spyne/soap11.wsdl', { divideResult0: '3', divideResult1: '1' }],
    ['gsoap/mtom-download', 'gsoap/Files.wsdl', { data: { $attachment: 'id1' } }],
    ['jaxws/add', '', { return: '3' }],
  ])('%s %s', async (name, wsdl, values) => {
    expect((await decodeFile(join(captures, `${name}.response`), wsdl)).values).toEqual(values);
  });

  // The digests are those of the parts that Python's email package reads from the same files.
  test.each([
    ['axiom/swa/sample1.msg', ['c3f314687ed54839', 'f8b8811ffc798fe8']],
    ['axiom/mtom/zero-length-attachment.bin', ['e3b0c44298fc1c14']],
    ['axiom/mtom/quoted-printable.msg', ['03a8a97da914a066']],
    ['cxf/mime/mimedata', ['7151c43a7385317d']],
    ['spring-ws/soap12-mtom.bin', ['2adb0bd35db3c3ad']],
  ])('the parts of %s', async (file, digests) => {
    const { attachments } = await latherJson(['decode', join(corpus, 'messages', file)]);
    expect(attachments.map(({ sha256 }) => sha256.slice(0, 16))).toEqual(digests);
  });

  test('no message of the corpus or the captures crashes the decoder', async () => {
    const files = [...filesIn(join(corpus, 'messages')), ...filesIn(captures)];
    const outcomes = [];
    for (const file of files)
      outcomes.push(
        await decodeFile(file).catch((error) => (error instanceof LatherError ? {} : { crash: `${file}: ${error}` })),
      );
    expect(outcomes.filter(({ crash }) => crash)).toEqual([]);
    expect(outcomes.filter(({ operation }) => operation).length).toBeGreaterThan(300);
  });

  // `npm run corpus` does every WSDL, with an independent judge.
  test.each(['wsdl/netsuite/2019.2/netsuite.wsdl', 'wsdl/wasabi/workday.wsdl'])(
    'samples of %s are valid and short enough to read',
    async (path) => {
      const definition = await offline(join(corpus, path));
      const registry = registryFor(definition);
      for (const operation of definition.bindings[0].operations.slice(0, 12)) {
        const sample = sampleRequest(operation, { registry });
        expect(
          (await validateMessage(sample, { registry, operations: [operation], direction: 'request' })).problems,
        ).toEqual([]);
        expect(sample.split('\n').length).toBeLessThan(700);
      }
    },
  );
});
