import { LatherError } from '#shared/errors';
import type { CheckOf } from '#shared/workspace/checks';
import { descendants, type XmlElement } from '../soap/xml/element';
import { readFragment } from '../soap/xml/fragment';
import { firstMismatch, matchesText } from '../soap/xml/match-xml';
import { prefixesOf } from '../soap/xml/xpath';
import { missedNamespace, outlineOf, type QueryLanguage } from '../soap/xml/xpath-syntax';
import { expand } from '../settings/expand';
import { onlyQualifiedInContract, type Contract } from '../queries/paths/contract';
import { queryMessage } from '../queries/search/message-query';
import type { QueryItem } from '../queries/search/searches';
import { briefText, controlOf, wholeXml, type Evidence, type Verdict } from './verdict';

type QueryCheck = CheckOf<'xpath' | 'xquery'>;

export function requireExpression({ expression }: QueryCheck): void {
  if (expression.trim() === '') throw new LatherError('invalid-value', 'The check has no expression.', 'Write one.');
}

/**
 * Refuses a name with no prefix that the contract has only in a namespace, unless the response does have it in none.
 */
export function requireNamespaces(
  expression: string,
  language: QueryLanguage,
  contract: Contract,
  root?: XmlElement,
): void {
  const names = new Set(outlineOf(expression, language).unprefixedNames);
  // An XQuery may select from elements that it has made itself.
  if (language === 'xquery' || names.size === 0 || !contract.operation) return;
  for (const { local } of root ? descendants(root) : []) names.delete(local);
  const qualified = onlyQualifiedInContract(contract, [...names]);
  if (qualified) throw missedNamespace(qualified, 'contract');
}

export async function checkQuery(check: QueryCheck, evidence: Evidence): Promise<Verdict> {
  requireExpression(check);
  const root = wholeXml(evidence);
  const expression = expand(check.expression, evidence.call.variables, 'xpath');
  requireNamespaces(expression, check.type, evidence.call, root);
  const items = await queryMessage(root, { expression, language: check.type }, controlOf(evidence));
  const isAnyEnough = check.anyItem && items.length > 1;
  if (isAnyEnough) {
    for (const item of items) {
      const verdict = judgeItems([item], check, evidence);
      if (verdict.passed) return verdict;
    }
  }
  const verdict = judgeItems(items, check, evidence);
  const subject = expression.replace(/declare\s+namespace\s[^;]*;/g, '').trim();
  return { ...verdict, passed: verdict.passed && !isAnyEnough, brief: { ...verdict.brief, subject } };
}

function judgeTruth(items: QueryItem[], text: string): Verdict {
  const isConstructed = items.some((item) => item.xml !== undefined && item.end === undefined);
  return {
    passed: items.length > 0 && items.every((item) => item.isTrue),
    expected: 'true, or something selected',
    actual: items.length > 0 ? text : 'nothing selected',
    brief: { expected: items.length > 0 ? 'true' : 'something selected' },
    doubt: isConstructed
      ? 'The query makes an element, and any element passes. Say what is expected of it.'
      : undefined,
  };
}

function judgeItems(items: QueryItem[], check: QueryCheck, evidence: Evidence): Verdict {
  const text = items.map((item) => item.text).join('\n');
  if (check.expected === undefined) return judgeTruth(items, text);
  const wildcards = check.wildcards === true;
  const asXml = /^\s*</.test(check.expected) && items.some((item) => item.xml);
  const expected = expand(check.expected, evidence.call.variables, asXml ? 'xml' : 'text');
  if (items.length === 0) return { passed: false, expected, actual: 'nothing selected' };
  if (!asXml) {
    const isBoolean = items[0]?.end === undefined && /^(true|false)$/.test(text);
    // A block scalar in YAML ends in a line break that its author did not intend.
    const spellings = [expected, expected.replace(/\n$/, ''), ...(isBoolean ? [expected.toLowerCase()] : [])];
    const passed = spellings.some((each) => matchesText(each, text, wildcards));
    return { passed, expected, actual: text, brief: { expected: briefText(expected), actual: briefText(text) } };
  }
  const xml = items.flatMap((item) => item.xml ?? []).join('\n');
  const mismatch = items.every((item) => item.xml)
    ? firstMismatch(
        readFragment(expected, 'The expected XML', prefixesOf(wholeXml(evidence))).children,
        readFragment(xml, 'The result').children,
        wildcards,
      )
    : 'The result holds more than elements.';
  const brief = { expected: 'the same XML', actual: `a difference: ${mismatch}` };
  return { passed: !mismatch, expected, actual: mismatch ? `${mismatch}\n${xml}` : xml, brief };
}
