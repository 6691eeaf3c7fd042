import { expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { examineMessage } from '../../../electron/doctor/examine';
import { repairMessage } from '../../../electron/doctor/repair';
import { allOperations } from '../../../electron/soap/wsdl/find-operation';
import type { Definition } from '../../../electron/soap/wsdl/model';
import { decode, encoded, envelope, extension, field, load, registryFor, rpcWsdl, sequence } from '../../support/soap';

const types = sequence(field('kind', 'xsd:QName'), 'Base') + extension('Derived', 't:Base', field('more'));
const wsdl = rpcWsdl({ a: 't:Base' }, types).replace(/ elementFormDefault="\w+"/, '');
const rpc = await load(wsdl);
const literal = await load(wsdl.replace(/use="encoded"/g, 'use="literal"').replace(/ encodingStyle="[^"]*"/g, ''));

async function repaired(xml: string, definition?: Definition): Promise<string> {
  const operations = definition && allOperations(definition);
  const contract = { operations, registry: registryFor(definition), limits: defaultLimits };
  const { message } = await repairMessage({ body: Buffer.from(xml) }, contract, ['all']);
  expect((await repairMessage(message, contract, ['all'])).repairs).toEqual([]);
  return message.body.toString();
}

test('names in values keep their namespace when the default one is taken away', async () => {
  const xml = envelope('<op xmlns="urn:test"><a xsi:type="Derived"><kind>big</kind><more>x</more></a></op>');
  expect(await repaired(xml, literal)).toContain('<a xmlns="" xsi:type="t:Derived"><kind>t:big</kind><more>');
  const fault = `<Fault xmlns="http://schemas.xmlsoap.org/soap/envelope/"><faultcode>Client</faultcode></Fault>`;
  expect(await repaired(envelope(fault))).toContain('<faultcode xmlns="">e:Client</faultcode>');
});

test('an inlined item of a sparse array keeps its position, and a header its mustUnderstand', async () => {
  const sparse = encoded(
    '<a enc:arrayType="xsd:int[3]"><i href="#v" enc:position="[2]"/></a>',
    '<multiRef id="v" enc:root="0" xsi:type="xsd:int">7</multiRef>',
  ).replace('<e:Body>', '<e:Header><t:h href="#v" e:mustUnderstand="1" e:actor="urn:a"/></e:Header><e:Body>');
  const after = await repaired(sparse);
  expect(after).not.toContain('href');
  expect(decode(after).values).toEqual({ a: [null, null, 7] });
  expect(after).toMatch(/<t:h\s+e:mustUnderstand="1"\s+e:actor="urn:a"/);
});

test('an inlined value keeps its encodingStyle and its QNames, and gets no type that does not exist', async () => {
  const value = '<t:multiRef id="v" enc:root="0" xmlns:z="urn:z"><kind>z:big</kind></t:multiRef>';
  const after = await repaired(encoded('<a href="#v"/>', value), rpc);
  expect(after).toContain('xsi:type="t:Base"');
  expect(after).toMatch(/xmlns:(\w+)="urn:z".*>\1:big</s);
  const style = 'e:encodingStyle="http://schemas.xmlsoap.org/soap/encoding/"';
  const alone = envelope(`<t:r><a href="#v"/></t:r><multiRef id="v" enc:root="0" ${style}>1</multiRef>`);
  expect(await repaired(alone)).toContain(`<a ${style}>1</a>`);
});

test('a nil array keeps the item type and the dimensions that it states', async () => {
  const xml = encoded('<a xsi:type="enc:Array" enc:arrayType="t:User[][2,3]" xsi:nil="true"/>');
  expect(await repaired(xml)).toContain('<a xsi:type="enc:Array" enc:arrayType="t:User[][0,0]"/>');
});

test('with no WSDL, a nil array is known by the name of its type', async () => {
  const nil = (type: string) => encoded(`<a xsi:type="t:${type}" xsi:nil="true"/>`);
  const contract = { registry: registryFor(), limits: defaultLimits };
  const found = async (xml: string) => (await examineMessage({ body: Buffer.from(xml) }, contract)).findings;
  expect(await found(nil('ArrayOfString'))).toMatchObject([{ rule: 'nil-array' }]);
  expect(await found(nil('User'))).toEqual([]);
  expect(decode(await repaired(nil('ArrayOfString'))).values).toEqual({ a: [] });
});
