import { describe, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import type { Check } from '#shared/workspace/checks';
import { sessionHeader } from '../../../electron/api/inspection/session-header';
import { ValueTree } from '../../../electron/api/inspection/value-tree';
import { runChecks } from '../../../electron/checks/run-checks';
import { snapshotOf } from '../../../electron/checks/snapshot-values';
import { compareMessages } from '../../../electron/doctor/compare';
import { readWire } from '../../../electron/doctor/examine';
import { capturedText } from '../../../electron/exchange/capture';
import { compareValues } from '../../../electron/soap/message/compare-values';
import { editor } from '../../support/form';
import { serveMock } from '../../support/mocks';
import {
  documentWsdl,
  envelope,
  extension,
  field,
  load,
  read,
  registryFor,
  rpcWsdl,
  sequence,
} from '../../support/soap';

const optional = 'minOccurs="0" nillable="true"';
const party = sequence(field('Name', 'xsd:string', optional) + field('Partner', 't:Party', optional), 'Party');
const parties = field('Buyer', 't:Party', optional) + field('Payer', 't:Party', optional);
const literalWsdl = documentWsdl(parties, party);
const z = 'xmlns:z="http://schemas.microsoft.com/2003/10/Serialization/"';
const literal = (name: string, content: string) => `<${name} xmlns="urn:test" ${z}>${content}</${name}>`;

/** Each way to say that Buyer and Payer are one party. `pair` gives those two elements, and `after` what follows the wrapper. */
const styles = {
  'SOAP encoding': {
    wsdl: rpcWsdl({ Buyer: 't:Party', Payer: 't:Party' }, party),
    wrap: (name: string, content: string) => `<t:${name}>${content}</t:${name}>`,
    pair: '<Buyer href="#1"/><Payer href="#1"/>',
    after: '<multiRef id="1" enc:root="0"><Name href="#2"/></multiRef><multiRef id="2" enc:root="0">Acme</multiRef>',
  },
  IsReference: {
    wsdl: literalWsdl,
    wrap: literal,
    pair: '<Buyer z:Id="1"><Name>Acme</Name></Buyer><Payer z:Ref="1"/>',
    after: '',
  },
  'all preserved': {
    wsdl: literalWsdl,
    wrap: literal,
    pair: '<Buyer z:Id="1"><Name z:Id="2">Acme</Name></Buyer><Payer z:Ref="1" xsi:nil="true"/>',
    after: '',
  },
};
const inPlace = '<Buyer><Name>Acme</Name></Buyer><Payer><Name>Acme</Name></Payer>';

async function passes(wsdl: string, xml: string, ...checks: object[]) {
  const definition = await load(wsdl);
  const http: any = { response: { status: 200, statusText: '', headers: [] }, timing: { total: 1 } };
  const call: any = { levels: [], registry: registryFor(definition), operation: definition.bindings[0].operations[0] };
  const { results } = await runChecks(checks as Check[], { call, http, body: read(xml, definition) });
  return results.map(({ outcome }) => outcome === 'passed');
}
const equals = (path: string, value: string, from?: string) => ({ type: 'value', is: 'equals', path, value, from });

describe.each(Object.entries(styles))('references by %s', (_name, { wsdl, wrap, pair, after }) => {
  const response = envelope(wrap('opResponse', pair) + after);
  const plain = envelope(wrap('opResponse', inPlace));
  const request = envelope(wrap('op', pair) + after);

  test('are followed by checks, scripts, snapshots and captures', async () => {
    const definition = await load(wsdl);
    const snapshot = { type: 'snapshot', ...snapshotOf(read(plain, definition).message, [], defaultLimits) };
    const script = { type: 'script', script: "assert(response.values.Payer.Name === 'Acme')" };
    const checks = [equals('Payer.Name', 'Acme'), script, snapshot];
    expect(await passes(wsdl, response, ...checks)).toEqual([true, true, true]);
    expect(await passes(wsdl, response.replace('Acme', 'Other'), ...checks)).toEqual([false, false, false]);
    const { message } = read(response, definition);
    const captured = (path: string) => capturedText({ variable: 'v', from: 'values', path }, message, []);
    expect([captured('Payer.Name'), captured('Payer')]).toEqual(['Acme', expect.stringContaining('>Acme</')]);
  });

  test('are followed in headers and in the detail of a fault', async () => {
    const fault = `<e:Fault><faultcode>e:Server</faultcode><faultstring/><detail>${wrap('why', pair)}</detail></e:Fault>`;
    const xml = envelope(fault + after, wrap('Who', pair));
    const checks = [equals('why.Payer.Name', 'Acme', 'fault'), equals('Who.Payer.Name', 'Acme', 'headers')];
    expect(await passes(wsdl, xml, ...checks)).toEqual([true, true]);
    const { header, captures } = sessionHeader(read(xml, await load(wsdl)).message, 'Who');
    expect(captures.map(({ path }) => path)).toEqual(['Who.Buyer.Name', 'Who.Payer.Name']);
    expect(header.xml).not.toMatch(/Ref|href|nil/);
  });

  test('make no difference of value in a comparison', async () => {
    const definition = await load(wsdl);
    const contract = {
      operations: definition.bindings[0].operations,
      registry: registryFor(definition),
      limits: defaultLimits,
    };
    const [left, same, other] = [plain, response, response.replace('Acme', 'Other')].map(
      (xml) => readWire({ body: Buffer.from(xml) }, contract).examined,
    );
    expect([...compareValues(left.message.values, same.message.values)]).toEqual([]);
    expect(new Set(compareMessages(left, same).map(({ right }) => right))).toEqual(new Set(['a reference']));
    expect(compareMessages(left, other)).toContainEqual(
      expect.objectContaining({ path: 'Body/opResponse/Payer/Name', right: '"Other"' }),
    );
  });

  test("are followed by a mock's matches and variables", async () => {
    const responses = [
      {
        name: 'found',
        values: { Buyer: { Name: '{{request.values.Payer.Name}} {{request.xpath //*:Payer/*:Name}}' } },
      },
      { name: 'other', values: {} },
    ];
    const matches = [{ xpath: '//*:Payer/*:Name', equals: 'Acme', response: 'found' }];
    const { send } = await serveMock(wsdl, {
      operations: [{ operation: 'op', dispatch: 'match', matches, default: 'other', responses }],
    });
    expect((await send(request)).values).toEqual({ Buyer: { Name: 'Acme Acme' } });
    expect((await send(request.replace('Acme', 'Other'))).values).toEqual({});
  });

  test('are marked in the inspector, and lead to their value', async () => {
    const tree = new ValueTree(read(response, await load(wsdl)).message, []);
    expect(tree.rows({ toggled: {}, search: '' }, 2, 9).rows).toMatchObject([
      { name: 'Payer', kind: 'struct', reference: '1' },
      { name: 'Name', text: 'Acme' },
    ]);
    expect(tree.at(['values', 'Payer']).element.start).toBe(tree.at(['values', 'Buyer']).element.start);
  });

  test('show their value in the form, where an edit changes both and nil changes one', async () => {
    const form = await editor(wsdl, request);
    expect(form.row('Payer')).toMatchObject({ state: 'present', reference: '1' });
    form.act('Name', { type: 'set', value: 'New' });
    expect(form.values()).toEqual({ Buyer: { Name: 'New' }, Payer: { Name: 'New' } });
    form.act('Payer', { type: 'nil' });
    expect(form.values()).toEqual({ Buyer: { Name: 'New' }, Payer: null });
  });
});

test('the form closes a loop, and marks a reference that leads nowhere', async () => {
  const form = await editor(
    literalWsdl,
    envelope(literal('op', '<Buyer z:Id="1"><Partner z:Ref="1"/></Buyer><Payer z:Ref="9"/>')),
  );
  expect(form.rows().find(({ label }) => label === 'Partner')).toMatchObject({ reference: '1', expanded: false });
  expect(form.row('Payer').problem).toBe('It refers to #9, which is not in the message.');
});

describe('what an older Lather stored', () => {
  test.each([
    [styles.IsReference.pair, { Buyer: { '@Id': '1', Name: 'Acme' }, Payer: { '@Ref': '1' } }, 'Payer.@Ref', '1'],
    [
      styles['all preserved'].pair,
      { Buyer: { '@Id': '1', Name: { '@Id': '2', '#text': 'Acme' } }, Payer: null },
      'Buyer.Name.#text',
      'Acme',
    ],
  ])('still passes on the same response, and fails on another (%#)', async (pair, values, path, text) => {
    const xml = envelope(literal('opResponse', pair));
    const snapshot = { type: 'snapshot', values };
    expect(await passes(literalWsdl, xml, snapshot, equals(path, text))).toEqual([true, true]);
    expect(await passes(literalWsdl, xml.replace('Acme', 'Other'), snapshot)).toEqual([false]);
  });

  test('a snapshot of nil does not pass on a reference', async () => {
    const snapshot = { type: 'snapshot', values: { Buyer: { Name: 'Acme' }, Payer: null } };
    const xml = envelope(literal('opResponse', styles['all preserved'].pair));
    expect(await passes(literalWsdl, xml, snapshot)).toEqual([false]);
  });

  test('a swaRef passes as its text, and as its bytes under any name', async () => {
    const wsdl = documentWsdl(field('file', 'xsd:anyURI'));
    const mime = (id: string, bytes: string) =>
      `--b\r\nContent-Type: text/xml\r\n\r\n${envelope(literal('opResponse', `<file>cid:${id}</file>`))}\r\n` +
      `--b\r\nContent-ID: <${id}>\r\n\r\n${bytes}\r\n--b--`;
    const { message, attachments } = read(mime('a', 'one'), await load(wsdl));
    const snapshots = [{ values: { file: 'cid:a' } }, snapshotOf(message, attachments, defaultLimits)];
    const checks = snapshots.map((each) => ({ type: 'snapshot', ...each }));
    expect(await passes(wsdl, mime('a', 'one'), ...checks)).toEqual([true, true]);
    expect(await passes(wsdl, mime('b', 'one'), ...checks)).toEqual([false, true]);
    expect(await passes(wsdl, mime('a', 'two'), checks[1])).toEqual([false]);
  });
});

describe("a type on the Body's element", () => {
  const types = sequence(field('id', 'xsd:int'), 'Base') + extension('Rush', 't:Base', field('hours', 'xsd:int'));
  const wsdl = documentWsdl('', types).replace(/(<xsd:element name="op\w*")>.*?<\/xsd:element>/g, '$1 type="t:Base"/>');
  const response = envelope('<t:opResponse xsi:type="t:Rush"><t:id>1</t:id><t:hours>4</t:hours></t:opResponse>');

  test('is chosen in the form, which keeps what was typed', async () => {
    const form = await editor(wsdl, envelope('<t:op><t:id>7</t:id></t:op>'));
    form.act('op', { type: 'choose', variant: form.row('op').variants.indexOf('Rush') });
    expect(form.values()).toEqual({ $type: '{urn:test}Rush', id: 7, hours: 1 });
    expect(await form.problems()).toEqual([]);
  });

  test('has a row in the inspector', async () => {
    const tree = new ValueTree(read(response, await load(wsdl)).message, []);
    expect(tree.rows({ toggled: {}, search: '' }, 0, 9).rows).toMatchObject([
      { name: 'opResponse', type: 'Rush', typedBy: 'xsi:type' },
      { name: 'id' },
      { name: 'hours', type: 'int' },
    ]);
    expect(tree.at(['values', 'hours'])).toMatchObject({ text: '4' });
  });

  test('does not fail a snapshot that was stored without it', async () => {
    const snapshot = (hours: string) => ({ type: 'snapshot', values: { id: 1, hours } });
    expect(await passes(wsdl, response, snapshot('4'), snapshot('5'))).toEqual([true, false]);
  });
});
