import { expect, test } from 'vitest';
import { decode, documentWsdl, envelope, field, load, rpcWsdl, rulesOf } from '../../support/soap';

test('a second Body child is not dropped in silence', () => {
  expect(rulesOf(decode(envelope('<t:r/><t:s>2</t:s>')).findings)).toEqual(['extra-body-element']);
});

test('a reference to a part that is not there', () => {
  const xml = envelope('<t:r><a href="cid:a%40x"/><b href="cid:gone"/><c><![CDATA[<a href="cid:mail">]]></c></t:r>');
  const body = `--b\r\nContent-Type: text/xml\r\n\r\n${xml}\r\n--b\r\nContent-ID: <a@x>\r\n\r\nhi\r\n--b--\r\n`;
  expect(decode(body, undefined, [], 'multipart/related; boundary=b').findings).toMatchObject([
    { rule: 'missing-attachment', message: expect.stringContaining('gone') },
  ]);
});

test('the element in which reading stopped has no value', () => {
  expect(decode(envelope('<t:r><a>1</a><b>AT< T</b></t:r>')).values).toEqual({ a: '1' });
  const cut = envelope('<t:r><a enc:arrayType="xsd:int[2]"><i>1</i><i>23|').split('|')[0];
  expect(decode(cut).values).toEqual({ a: [1] });
});

test('an empty element has its default, and an absent one has none', async () => {
  const definition = await load(documentWsdl(field('a', 'xsd:int', 'default="7" minOccurs="0"')));
  expect(decode(envelope('<t:op><t:a/></t:op>'), definition)).toMatchObject({ values: { a: 7 }, findings: [] });
  expect(decode(envelope('<t:op/>'), definition).values).toEqual({});
});

test("a header's namesake from another namespace", async () => {
  const definition = await load(
    documentWsdl('', field('H', 'xsd:int'))
      .replace('<portType', '<message name="h"><part name="h" element="t:H"/></message><portType')
      .replace('<input><soap:body', '<input><soap:header message="t:h" part="h" use="literal"/><soap:body'),
  );
  const other = '<o:H xmlns:o="urn:other">2</o:H>';
  expect(decode(envelope('<t:op/>', `<t:H>1</t:H>${other}`), definition)).toMatchObject({
    headers: { H: [1, '2'] },
    findings: [],
  });
  expect(rulesOf(decode(envelope('<t:op/>', other), definition).findings)).toEqual(['wrong-namespace']);
});

test('a guess at the operation is said to be one', async () => {
  const definition = await load(rpcWsdl({ n: 'xsd:int' }));
  expect(rulesOf(decode(envelope('<t:typo><n>1</n></t:typo>'), definition).findings)).toEqual(['unknown-operation']);
});

test('a cycle through an array of arrays is decoded once', () => {
  const array = '<m id="a" enc:arrayType="xsd:anyType[][1]"><i href="#a"/></m>';
  const body = `<t:r e:encodingStyle="http://schemas.xmlsoap.org/soap/encoding/"><v href="#a"/></t:r>${array}`;
  expect(decode(envelope(body)).values).toEqual({ v: [{ $ref: '#a' }] });
});
