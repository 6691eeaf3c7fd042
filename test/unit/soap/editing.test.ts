import { describe, expect, test } from 'vitest';
import type { FormAction } from '#shared/contract/editing';
import { defaultEncoding } from '#shared/encoding';
import { complete } from '../../../electron/soap/editing/complete';
import { formEdits, formRows } from '../../../electron/soap/editing/form';
import { hover } from '../../../electron/soap/editing/hover';
import { validateMessage } from '../../../electron/soap/validation/validate-message';
import { applyEdits } from '../../../electron/soap/xml/edits';
import { readMessageXml } from '../../../electron/soap/xml/read-message';
import {
  arrayType,
  decode,
  documentWsdl,
  envelope,
  field,
  load,
  orderFields,
  orderTypes,
  registryFor,
  rpcWsdl,
  sequence,
} from '../../support/soap';

async function editor(wsdl: string, xml: string) {
  const definition = await load(wsdl);
  const [operation] = definition.bindings[0].operations;
  const layout = operation.messages().input;
  const context = {
    version: '1.1' as const,
    registry: registryFor(definition),
    encoding: defaultEncoding,
    encoded: layout.encoded,
    layout,
    headers: layout.headers,
  };
  const rows = () => formRows(readMessageXml(xml).root, context, {});
  const row = (label: string, kind?: string) =>
    rows().findLast((each) => each.label === label && (kind ? each.kind === kind : each.kind !== 'addition'));
  return {
    context,
    row,
    rows,
    xml: () => xml,
    values: () => decode(xml, definition).values,
    problems: async () =>
      (await validateMessage(xml, { registry: context.registry, operations: [operation] })).problems,
    act: (label: string, action: FormAction, kind?: string) =>
      void (xml = applyEdits(xml, formEdits(readMessageXml(xml).root, context, row(label, kind).key, action))),
  };
}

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
