// The short run of the generated tests. `npm run corpus -- --seeds=1-2000` is the long one.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { graphDifference } from '../laws/compare-graphs';
import { encodedConstructs, literalConstructs, missingFrom } from '../laws/constructs';
import { runEncoded, shrunkEncoded } from '../laws/encoded-run';
import { describeFailure, oneOfEachKind, type Failure } from '../laws/failures';
import { graphOf } from '../laws/graph';
import { runLiteral, shrunkLiteral, type LiteralRun } from '../laws/literal-run';
import { Referee } from '../laws/referee';
import { hasStacks } from '../support/stacks';
import { documentWsdl, envelope, field } from '../support/wsdl';

const seeds = (count: number) => Array.from({ length: count }, (_, index) => index + 1);

async function smallCases(failures: Failure[], shrunk: (failure: Failure) => Promise<Failure>) {
  const cases = [];
  for (const { failure } of oneOfEachKind(failures).slice(0, 3)) cases.push(describeFailure(await shrunk(failure)));
  return cases.join('\n\n');
}

describe.skipIf(!hasStacks('xerces'))('with Xerces as the referee', () => {
  let referee: Referee;
  beforeAll(() => void (referee = new Referee()));
  afterAll(() => referee.stop());

  describe('the meaning of a message', () => {
    const fields = [
      field('number', 'xsd:double', 'default="5"'),
      field('name', 'xsd:QName'),
      field('any', 'xsd:anyType', 'nillable="true"'),
      `<xsd:element name="prose"><xsd:complexType mixed="true">
        <xsd:choice maxOccurs="9">${field('a')}${field('b')}</xsd:choice>
      </xsd:complexType></xsd:element>`,
    ];
    beforeAll(async () => {
      const loaded = await referee.load('text', documentWsdl(`<xsd:choice>${fields.join('')}</xsd:choice>`));
      expect(loaded.errors).toEqual([]);
    });

    test.each([
      ['<number>1.50</number>', '<t:number> +15<![CDATA[E]]>-1 </t:number>', '<number>1.51</number>'],
      ['<number>5</number>', '<number/>', '<number>-5</number>'],
      ['<name>t:a</name>', '<name>a</name>', '<name xmlns:t="urn:other">t:a</name>'],
      ['<any xsi:type="xsd:int">7</any>', '<any xsi:type="xsd:int">07</any>', '<any xsi:type="xsd:short">7</any>'],
      ['<any xsi:nil="1" a="1"/>', '<any a="1" xsi:nil="true"/>', '<any xsi:nil="1"/>'],
      ['<any/>', '<any xsi:nil="false"/>', '<any xsi:nil="true"/>'],
      ['<any><a/></any>', '<any> <t:a/> </any>', '<any><a xmlns=""/></any>'],
      ['<prose><a/><b/></prose>', '<prose><a/><!-- --><b/></prose>', '<prose><b/><a/></prose>'],
      ['<prose><a/> <b/></prose>', '<prose><a/>&#32;<b/></prose>', '<prose><a/><b/> </prose>'],
    ])('%s is %s, and not %s', async (...contents) => {
      const verdicts = [];
      for (const each of contents) verdicts.push(await referee.judge(envelope(`<op xmlns="urn:test">${each}</op>`)));
      const [original, same, different] = verdicts.map(({ meaning }) => meaning);
      expect(verdicts.flatMap(({ errors }) => errors)).toEqual([]);
      expect(same).toBe(original);
      expect(different).not.toBe(original);
    });
  });

  describe('generated schemas', () => {
    let run: LiteralRun;
    beforeAll(async () => void (run = await runLiteral(referee, seeds(120))), 600_000);

    test('use every construct, and have both valid and invalid messages', () => {
      expect(missingFrom(run.seen, literalConstructs)).toEqual([]);
      expect(run.compiled).toBeGreaterThan(100);
      expect(run.instances.valid).toBeGreaterThan(350);
      expect(run.mutants.valid).toBeGreaterThan(400);
      expect(run.mutants.invalid).toBeGreaterThan(800);
      expect(run.leftOut).toBeLessThan(100);
    });

    test.each([
      ['validator', "Lather's own validator agrees with Xerces"],
      ['exact', 'the exact form keeps the meaning, with no warning'],
      ['plain', 'the plain form keeps the meaning, or has a finding'],
      ['samples', 'samples are valid'],
    ])('%s: %s', async (law) => {
      const failures = run.failures.filter((each) => each.law === law);
      expect(await smallCases(failures, (failure) => shrunkLiteral(referee, failure, 10))).toBe('');
    });
  });
});

describe('SOAP-encoded graphs', () => {
  const array = (type: string, items: string) => `<a enc:arrayType="${type}">${items}</a>`;
  test.each([
    ['<a id="x"><n>1</n></a><b href="#x"/>', '<a href="#y"/><b id="y"><n>1</n></b>', '<a><n>1</n></a><b><n>1</n></b>'],
    ['<a id="x"><n href="#x"/></a>', '<a id="y"><n href="#y"/></a>', '<a id="x"><n><n href="#x"/></n></a>'],
    ['<a xsi:type="xsd:int">07</a>', '<a xsi:type="enc:int">7</a>', '<a xsi:type="xsd:long">7</a>'],
    ['<a xsi:type="xsd:string">07</a>', '<a xsi:type="enc:string">07</a>', '<a xsi:type="xsd:string">7</a>'],
    [
      array('xsd:int[1,2]', '<i enc:position="[0,1]">7</i>'),
      array('xsd:int[1,2]', '<j enc:position="[0, 1]">07</j>'),
      array('xsd:int[2,1]', '<i enc:position="[1,0]">7</i>'),
    ],
  ])('%s is %s, and not %s', (...contents) => {
    const [original, same, different] = contents.map((each) => graphOf(envelope(`<t:op>${each}</t:op>`)));
    expect(graphDifference(original, same)).toBeUndefined();
    expect(graphDifference(original, different)).toBeDefined();
  });

  test('generated ones are valid, and survive the trip', async () => {
    const { seen, failures } = await runEncoded(seeds(60));
    expect(missingFrom(seen, encodedConstructs)).toEqual([]);
    expect(await smallCases(failures, (failure) => shrunkEncoded(failure, 5))).toBe('');
  });
});
