import type { DecodedMessage } from '../../soap/message/decode-message';
import { dereference, type Value } from '../../soap/message/value';
import type { FaultLayout } from '../../soap/wsdl/model';
import { sameName } from '../../soap/xml/names';
import { derivesFrom, isOpen, isSameType } from '../../soap/xsd/model';
import type { FaultData, SoapResponse } from './api';

export class SoapFault<Detail = unknown> extends Error {
  override readonly name: string = 'SoapFault';
  readonly code: string;
  readonly subcodes: string[];
  readonly reason: string;
  readonly actor: string | null;
  readonly detail: Detail;
  readonly detailText: string;
  declare readonly response: SoapResponse;

  constructor({ code, subcodes, reason, actor, detail, detailText, response }: FaultData<Detail>) {
    // ATL Server gives every fault the same reason, and the real one as bare text in the detail.
    const hasReasonInDetail = typeof detail === 'string' && detail.trim() !== '' && detailText !== reason;
    super(hasReasonInDetail ? `${reason}: ${detailText}` : reason);
    this.code = code;
    this.subcodes = subcodes;
    this.reason = reason;
    this.actor = actor;
    this.detail = detail;
    this.detailText = detailText;
    // The response is not enumerable, because its headers may hold a session, and errors get logged.
    Object.defineProperty(this, 'response', { value: response });
  }
}

/** Which of the declared faults a message holds, and the value that is its detail. */
export function declaredFaultIn(
  { fault, headers }: DecodedMessage,
  declared: readonly FaultLayout[],
): { name: string; detail: Value } | undefined {
  const candidates = declared.flatMap((layout) => {
    const holder = layout.inHeader ? headers : fault?.detail;
    if (holder?.kind !== 'struct') return [];
    return Array.from(holder.fields.values(), (value) => ({
      name: layout.name,
      detail: layout.elements.length > 1 ? holder : value,
      score: matchScore(value, layout),
    }));
  });
  return candidates.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)[0];
}

/**
 * How well a value matches a declared fault, where 0 is no match. The type counts for more than the name, because Axis
 * calls the part of every encoded fault "fault", or names it after a Java class.
 */
function matchScore(value: Value, { elements: [declared], encoded }: FaultLayout): number {
  if (!declared) return 0;
  let byName = 0;
  if (sameName(declared.name, value.element)) byName = 2;
  else if (declared.name.local === value.element.local) byName = 1;
  const { type, typedBy } = dereference(value);
  if (!type || typedBy !== 'xsi:type' || isOpen(type) || isOpen(declared.type)) return byName;
  if (byName === 0 && !(encoded && type.kind === 'complex')) return 0;
  if (isSameType(type, declared.type)) return byName + 6;
  if (derivesFrom(type, declared.type)) return byName + 3;
  return byName;
}
