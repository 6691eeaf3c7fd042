// Which passing checks show that the tester expected an answer that would otherwise fail its step.
import type { Check } from '#shared/workspace/checks';
import { readFragment } from '../../soap/xml/fragment';
import { Source } from '../../soap/xml/source';
import { expand } from '../expand';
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

/** A script or an XPath can be negated in many ways. It is negated if it also passes on an answer that holds nothing. */
async function needsContent(check: Check, evidence: Evidence): Promise<boolean> {
  const { call, http, body } = evidence;
  if (!http.response || !body?.message) return false;
  const { envelope } = body.message;
  // The prefixes that an expression uses must still be declared.
  const { prefixesOf } = await import('../../soap/xml/xpath');
  const root = readFragment('', 'An empty answer', prefixesOf(envelope.root));
  const blank: Evidence = {
    ...evidence,
    http: { ...http, response: { ...http.response, status: 200 } },
    body: {
      ...body,
      document: { root, source: new Source(''), wellFormed: true },
      message: { ...body.message, fault: undefined, envelope: { ...envelope, root } },
    },
  };
  return (await runChecks([check], blank)).results[0]?.outcome !== 'passed';
}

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
      return needsContent(check, evidence);
    default:
      return false;
  }
}

export async function expectsFault(passed: readonly Check[], evidence: Evidence): Promise<boolean> {
  if (!evidence.body?.message?.fault) return false;
  for (const check of passed) if (await asksAboutFault(check, evidence)) return true;
  return false;
}
