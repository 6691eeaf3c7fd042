// Decides which passing checks show that the tester expected an answer that would otherwise fail its step.
import type { Check } from '#shared/workspace/checks';
import { envelopeIn } from '../soap/message/envelope';
import { faultElement } from '../soap/message/fault';
import { applyEdits, replaceElement } from '../soap/xml/edits';
import { descendants, type XmlElement } from '../soap/xml/element';
import { readFragment } from '../soap/xml/fragment';
import { readMessageXml } from '../soap/xml/read-message';
import { expand } from '../settings/expand';
import { readStatusList } from './http';
import { runChecks } from './run-checks';
import type { Evidence } from './verdict';

/** A request that is meant to be refused or redirected says so with a check of the status. */
export function expectsRefusal(passed: readonly Check[], { http }: Evidence): boolean {
  return (http.response?.status ?? 0) >= 300 && passed.some((check) => check.type === 'status' && !check.not);
}

/** 202 and 204 mean that no message follows. A tester who lists that very status expects none. */
export function expectsNoMessage(passed: readonly Check[], { call, http, body }: Evidence): boolean {
  const status = String(http.response?.status);
  const listsIt = (check: Check): boolean =>
    check.type === 'status' &&
    !check.not &&
    readStatusList(expand(check.codes, call.variables, 'text')).includes(status);
  return !body && (status === '202' || status === '204') && passed.some(listsIt);
}

/**
 * A script or an XPath asks about the fault if it no longer passes when an ordinary answer stands in the fault's place.
 */
async function needsFault(check: Check, evidence: Evidence): Promise<boolean> {
  const { http, body } = evidence;
  const fault = faultElement(body?.message?.envelope.body);
  if (!http.response || !body?.message || !fault) return false;
  // The prefixes that an expression uses must still be declared.
  const ordinary = readFragment('', 'An ordinary answer', prefixesIn(fault)).source.text;
  const document = readMessageXml(applyEdits(fault.source.text, [replaceElement(fault, ordinary)]));
  const envelope = envelopeIn(document);
  if (!envelope) return false;
  const withoutFault: Evidence = {
    ...evidence,
    http: { ...http, response: { ...http.response, status: 200 } },
    body: { ...body, document, message: { ...body.message, fault: undefined, envelope } },
  };
  const { results } = await runChecks([check], withoutFault);
  return results[0]?.outcome !== 'passed';
}

function prefixesIn(root: XmlElement): Map<string, string> {
  const bindings = Array.from(descendants(root), ({ scope }) => [...scope]).flat();
  return new Map(bindings.filter(([prefix]) => prefix !== '' && prefix !== 'xml'));
}

/** Release 0.1.0 imported SoapUI steps with this check, where later ones set `allowFault`. */
const isAnySoapAnswer = (check: Check): boolean =>
  check.type === 'xpath' && check.expression === '/*:Envelope/*:Body' && check.name !== undefined;

async function asksAboutFault(check: Check, evidence: Evidence): Promise<boolean> {
  switch (check.type) {
    case 'fault':
      return true;
    case 'snapshot':
      return check.fault !== undefined;
    case 'value':
      return check.from === 'fault';
    case 'contains':
    case 'matches':
      return !check.not;
    case 'xpath':
    case 'xquery':
    case 'script':
      return isAnySoapAnswer(check) || needsFault(check, evidence);
    default:
      return false;
  }
}

export async function expectsFault(passed: readonly Check[], evidence: Evidence): Promise<boolean> {
  if (!evidence.body?.message?.fault) return false;
  for (const check of passed) if (await asksAboutFault(check, evidence)) return true;
  return false;
}
