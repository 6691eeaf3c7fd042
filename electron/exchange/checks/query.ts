import type { CheckOf } from '#shared/workspace/checks';
import { readFragment } from '../../soap/xml/fragment';
import { firstMismatch, matchesText } from '../../soap/xml/match-xml';
import { evaluateXPath, prefixesOf, type XPathItem } from '../../soap/xml/xpath';
import { expand } from '../expand';
import { wholeMessage, type Evidence, type Verdict } from './verdict';

export function checkQuery(check: CheckOf<'xpath' | 'xquery'>, evidence: Evidence): Verdict {
  if (check.expression.trim() === '') return { passed: false, expected: 'an expression', actual: 'none is written' };
  const { variables } = evidence.call;
  const { root } = wholeMessage(evidence).envelope;
  const items = evaluateXPath(root, expand(check.expression, variables, 'xpath'), check.type);
  for (const item of check.anyItem && items.length > 1 ? items : []) {
    const verdict = judgeItems([item], check, evidence);
    if (verdict.passed) return verdict;
  }
  const verdict = judgeItems(items, check, evidence);
  return check.anyItem && items.length > 1 ? { ...verdict, passed: false } : verdict;
}

function judgeItems(items: XPathItem[], check: CheckOf<'xpath' | 'xquery'>, evidence: Evidence): Verdict {
  const { variables } = evidence.call;
  const { root } = wholeMessage(evidence).envelope;
  const text = items.map((item) => item.text()).join('\n');
  if (check.expected === undefined) {
    const passed = items.length > 0 && items.every((item) => item.isTrue);
    return { passed, expected: 'true, or something selected', actual: items.length > 0 ? text : 'nothing selected' };
  }
  const wildcards = check.wildcards === true;
  const asXml = /^\s*</.test(check.expected) && items.some((item) => item.xml);
  const expected = expand(check.expected, variables, asXml ? 'xml' : 'text');
  if (items.length === 0) return { passed: false, expected, actual: 'nothing selected' };
  if (!asXml) {
    // A block in YAML ends in a line break that nobody means.
    const passed = [expected, expected.replace(/\n$/, '')].some((each) => matchesText(each, text, wildcards));
    return { passed, expected, actual: text };
  }
  const xml = items.flatMap((item) => item.xml?.() ?? []).join('\n');
  const mismatch = items.every((item) => item.xml)
    ? firstMismatch(
        readFragment(expected, 'The expected XML', prefixesOf(root)).children,
        readFragment(xml, 'The result').children,
        wildcards,
      )
    : 'The result holds more than elements.';
  return { passed: !mismatch, expected, actual: mismatch ? `${mismatch}\n${xml}` : xml };
}
