import { describe, expect, test } from 'vitest';
import type { FormAction } from '#shared/contract/editing';
import { complete } from '../../../electron/soap/editing/complete';
import { hover } from '../../../electron/soap/editing/hover';
import { editor } from '../../support/form';
import {
  arrayType,
  documentWsdl,
  envelope,
  extension,
  field,
  orderFields,
  orderTypes,
  rpcWsdl,
  sequence,
} from '../../support/soap';

const order = documentWsdl(orderFields, orderTypes);
const start = envelope(
  '\n<t:op>\n  <!-- keep me -->\n  <t:customer>A</t:customer>\n  <t:status>new</t:status>\n  <t:email>a@b</t:email>\n</t:op>\n',
);

describe('the form', () => {
  test('describes each field from the schema', async () => {
    const { row } = await editor(order, start.replace('>new<', '>old<'));
    expect(row('customer')).toMatchObject({ required: true, value: 'A', documentation: 'Who <b>pays</b>.' });
    expect(row('status')).toMatchObject({
      enumeration: ['new', 'paid'],
      problem: expect.stringContaining('"new" or "paid"'),
    });
    expect(['gift', 'due', 'note'].map((name) => row(name))).toMatchObject([
      { input: 'boolean', state: 'absent' },
      { input: 'date' },
      { nillable: true },
    ]);
  });

  test('changes nothing but the value', async () => {
    const form = await editor(order, start);
    form.act('customer', { type: 'set', value: '<B> & co' });
    expect(form.xml()).toBe(start.replace('>A<', '>&lt;B&gt; &amp; co<'));
  });

  test('tells nil from empty from omitted', async () => {
    const form = await editor(order, start);
    const after = (action: FormAction) => (form.act('note', action), form.values().note);
    expect([{ type: 'nil' }, { type: 'set', value: '' }, { type: 'nil' }, { type: 'remove' }].map(after)).toEqual([
      null,
      '',
      null,
      undefined,
    ]);
    expect(form.xml()).toBe(start);
  });

  test("adds in the schema's order: repeats, attributes, a branch and a derived type", async () => {
    const form = await editor(order, start);
    form.act('line', { type: 'add' });
    form.act('line', { type: 'add' }, 'addition');
    form.act('quantity', { type: 'set', value: '9' });
    form.act('@unit', { type: 'set', value: 'paid' });
    form.act('shape', { type: 'add' });
    form.act('name', { type: 'set', value: 'kept' });
    form.act('shape', { type: 'choose', variant: 1 });
    form.act('radius', { type: 'set', value: '2.5' });
    form.act('One of', { type: 'choose', variant: 1 });
    form.act('gift', { type: 'set', value: 'true' });
    expect(await form.problems()).toEqual([]);
    expect(form.values()).toMatchObject({
      gift: true,
      phone: expect.any(Number),
      shape: { $type: '{urn:test}Circle', name: 'kept', radius: 2.5 },
      line: [{}, { '@unit': 'paid', quantity: 9 }],
    });
    expect(form.xml()).toContain('<!-- keep me -->');
  });

  test('carries children over to another type in its order and namespace', async () => {
    const extending = (name: string, fields: string) =>
      `<xsd:complexType name="${name}"><xsd:complexContent><xsd:extension base="t:Base"><xsd:sequence>${fields}</xsd:sequence></xsd:extension></xsd:complexContent></xsd:complexType>`;
    const types =
      sequence(field('id'), 'Base') +
      extending('A', field('x') + field('y') + field('z')) +
      extending('B', field('y') + field('x', 'xsd:string', 'form="unqualified"'));
    const form = await editor(
      documentWsdl(field('item', 't:Base'), types),
      envelope('<t:op><t:item xsi:type="t:A"><t:id>0</t:id><t:x>1</t:x><t:y>2</t:y><t:z>3</t:z></t:item></t:op>'),
    );
    form.act('item', { type: 'choose', variant: form.row('item').variants.indexOf('B') });
    expect(form.xml()).toContain('<t:id>0</t:id><t:y>2</t:y><x>1</x></t:item>');
    expect(await form.problems()).toEqual([]);
  });

  test('adds and removes a repeating group as a whole', async () => {
    const pair = field('k') + field('note', 'xsd:string', 'minOccurs="0"') + field('v');
    const form = await editor(
      documentWsdl(`<xsd:sequence maxOccurs="3">${pair}</xsd:sequence>${field('end')}`),
      envelope('<t:op><t:k>a</t:k><t:v>1</t:v><t:end/></t:op>'),
    );
    const before = form.xml();
    const { label, required } = form.rows().find(({ key }) => key.includes('group'));
    expect(required).toBe(true);
    form.act(label, { type: 'add' }, 'addition');
    for (const [name, value] of Object.entries({ k: 'b', v: '2', note: 'n' })) form.act(name, { type: 'set', value });
    expect(form.xml()).toContain('<t:v>1</t:v><t:k>b</t:k><t:note>n</t:note><t:v>2</t:v><t:end/>');
    expect(await form.problems()).toEqual([]);
    form.act(label, { type: 'remove' });
    expect(form.xml()).toBe(before);
  });

  test('shows where any element may stand', async () => {
    const form = await editor(documentWsdl('<xsd:any namespace="##other"/>'), envelope('<t:op/>'));
    expect(form.row('any element')).toMatchObject({
      required: true,
      documentation: expect.stringContaining('urn:test'),
    });
  });

  test('keeps, and lets one edit, what the contract does not know', async () => {
    const form = await editor(order, start.replace('</t:op>', '<x:extra xmlns:x="urn:x">1</x:extra></t:op>'));
    form.act('due', { type: 'set', value: '2020-01-01' });
    form.act('extra', { type: 'set', value: '2' });
    expect(form.xml()).toContain('<x:extra xmlns:x="urn:x">2</x:extra>');
  });

  test("keeps an encoded array's size true, and edits behind a reference", async () => {
    const wsdl = rpcWsdl(
      { list: 't:List', person: 't:Person' },
      arrayType('List', 'xsd:int[]') + sequence(field('age', 'xsd:int'), 'Person'),
    );
    const form = await editor(
      wsdl,
      envelope(
        '<t:op><list enc:arrayType="xsd:int[1]"><item>1</item></list><person href="#p"/></t:op><multiRef id="p"><age>3</age></multiRef>',
      ),
    );
    form.act('item', { type: 'add' }, 'addition');
    form.act('[1]', { type: 'set', value: '2' });
    form.act('age', { type: 'set', value: '4' });
    expect([form.values(), await form.problems()]).toEqual([{ list: [1, 2], person: { age: 4 } }, []]);
    form.act('person', { type: 'nil' });
    expect([form.values().person, form.xml().includes('multiRef')]).toEqual([null, false]);
  });
});

describe('fields that are left out', () => {
  const optional = 'minOccurs="0"';

  test('are found at any depth, and added with their parents and nothing optional', async () => {
    const types =
      orderTypes +
      sequence(
        field('memo', 'xsd:string', optional) + field('line', 't:Line', optional) + field('more', 't:List', optional),
        'List',
      );
    const form = await editor(documentWsdl(field('list', 't:List', optional), types), envelope('<t:op/>'));
    const { fields, more } = form.search('UNIT');
    expect([fields.map(({ path }) => path), more]).toEqual([[['list', 'line', '@unit']], false]);
    expect(form.include(fields[0])).toMatchObject({ label: '@unit', state: 'present', sample: true });
    expect(form.values()).toEqual({ list: { line: { '@unit': 'new', quantity: expect.any(Number) } } });
    expect(await form.problems()).toEqual([]);
    expect(form.search('unit').fields).toMatchObject([
      { within: ['Body', 'op', 'list'], path: ['more', 'line', '@unit'] },
    ]);
  });

  test('are found in another branch, in a repeating group and in a nil parent', async () => {
    const pairs = `<xsd:sequence minOccurs="0" maxOccurs="3">${field('k')}${field('extra', 'xsd:int', optional)}</xsd:sequence>`;
    const form = await editor(
      documentWsdl(
        orderFields + pairs + field('box', 't:Box', 'nillable="true"'),
        orderTypes + sequence(field('lid', 'xsd:int', optional), 'Box'),
      ),
      start.replace('</t:op>', '<t:box xsi:nil="true"/></t:op>'),
    );
    for (const label of ['phone', 'extra', 'lid'])
      expect(form.include(form.search(label).fields[0])).toMatchObject({ label, state: 'present' });
    expect(form.xml()).not.toContain('t:email');
    expect(await form.problems()).toEqual([]);
  });

  test('are found in the items of an encoded array', async () => {
    const types = arrayType('People', 't:Person[]') + sequence(field('age', 'xsd:int', optional), 'Person');
    const form = await editor(
      rpcWsdl({ people: 't:People' }, types),
      envelope('<t:op><people enc:arrayType="t:Person[0]"/></t:op>'),
    );
    form.include(form.search('age').fields[0]);
    expect(form.values()).toMatchObject({ people: [{ age: expect.any(Number) }] });
  });

  test('are cut off when there are many, and the name of a parent narrows them', async () => {
    const many = Array.from({ length: 80 }, (_, index) => field(`line${index}`, 't:Line', optional)).join('');
    const form = await editor(documentWsdl(many, orderTypes), envelope('<t:op/>'));
    expect(form.search('quantity')).toMatchObject({ fields: { length: 50 }, more: true });
    expect(form.search('line79 quantity')).toMatchObject({ fields: [{ path: ['line79', 'quantity'] }], more: false });
  });

  test('cannot be added once their parent has gone', async () => {
    const form = await editor(order, start);
    expect(() => form.include({ key: '/9 0', path: ['quantity'], within: [], typeLabel: '' })).toThrow(
      'quantity cannot be added',
    );
  });
});

test('a change of type drops sample values, keeps typed ones and adds required ones', async () => {
  const optional = 'minOccurs="0"';
  const shared = field('memo', 'xsd:string', optional) + field('title', 'xsd:string', optional);
  const types =
    '<xsd:complexType name="Base"><xsd:attribute name="id" type="xsd:string"/><xsd:attribute name="code" type="xsd:string"/></xsd:complexType>' +
    extension('A', 't:Base', shared) +
    extension('B', 't:Base', field('first') + shared + field('last'));
  const form = await editor(
    documentWsdl(field('item', 't:Base'), types),
    envelope(
      '<t:op><t:item xsi:type="t:A" id="7" code="string"><t:memo>string</t:memo><t:title>mine</t:title></t:item></t:op>',
    ),
  );
  form.act('item', { type: 'choose', variant: form.row('item').variants.indexOf('B') });
  expect(form.xml()).toContain(
    '<t:item xsi:type="t:B" id="7"><t:first>string</t:first><t:title>mine</t:title><t:last>string</t:last></t:item>',
  );
});

describe('completion', () => {
  const offered = async (before: string) => {
    const xml = envelope('<t:op>|</t:op>').replace('|', `${before}|`);
    return complete(xml.replace('|', ''), xml.indexOf('|'), (await editor(order, start)).context);
  };
  const filled = '<t:customer/><t:status/>';
  test.each([
    ['<', ['t:customer']],
    [`${filled}<t:`, ['t:gift', 't:due', 't:note', 't:email', 't:phone']],
    ['<t:customer/><t:status>', ['new', 'paid']],
    [`${filled}<t:email/><t:line `, ['unit']],
    [`${filled}<t:email/><t:line unit="`, ['new', 'paid']],
    [`${filled}<t:email/><t:shape xsi:type="`, ['t:Shape', 't:Circle']],
    [`${filled}<t:email/><t:shape xsi:type="t:Circle"><t:name/><`, ['t:radius']],
  ])('after %s', async (before, labels) => {
    expect((await offered(before)).map(({ label }) => label)).toEqual(labels);
  });

  test('declares a prefix where there is none', async () => {
    const xml = '<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><';
    expect(complete(xml, xml.length, (await editor(order, start)).context)[0].text).toBe(
      '<test:op xmlns:test="urn:test"></test:op>',
    );
  });
});

test('hover gives the type, the constraints and the documentation', async () => {
  const { context } = await editor(order, start);
  expect(hover(start, start.indexOf('t:customer'), context)).toEqual({
    title: 'customer: string',
    facts: ['Required'],
    documentation: 'Who <b>pays</b>.',
  });
  expect(hover(start, start.indexOf('t:status'), context).facts).toContain('One of new or paid');
});
