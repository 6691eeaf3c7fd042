import type { Effective } from '#shared/contract/editing';
import type { Target } from '#shared/contract/method';
import { workspaceId } from '#shared/workspace/ids';
import type { HttpHeader, SoapHeader } from '#shared/workspace/scope';
import { useCall } from '../state/use-call';
import { removeAt, replaceAt } from '../ui/lists';
import { parentOf, useStamp } from '../state/workspace';

/** What would be in force if the level had no headers or checks of its own. */
export function useInherited(id: string, target: Target): Effective | undefined {
  const outer: Target = target.request
    ? { ...target, request: { ...target.request, soapHeaders: undefined, httpHeaders: undefined, checks: undefined } }
    : { ...target, id: parentOf(id) ?? workspaceId };
  return useCall('request.effective', id === workspaceId ? undefined : { target: outer }, { stamp: useStamp() }).value;
}

export function soapHeaderName({ xml }: SoapHeader): string {
  return /<(?:[^\s<>:!?]+:)?([^\s<>/!?]+)/.exec(xml)?.[1] ?? 'Header';
}

const isSoap = (header: HttpHeader | SoapHeader): header is SoapHeader => typeof header.xml === 'string';

const nameOf = (header: HttpHeader | SoapHeader): string =>
  isSoap(header) ? soapHeaderName(header) : header.name.trim().toLowerCase();

const meaningOf = (header: HttpHeader | SoapHeader): string =>
  JSON.stringify([
    header.enabled !== false,
    isSoap(header) ? [header.xml, header.mustUnderstand, header.role] : [header.name, header.value],
  ]);

/** Turns a header on or off. If it then only repeats an inherited header, it is removed, so that the inherited one applies. */
export function switched<Header extends HttpHeader | SoapHeader>(
  own: readonly Header[],
  index: number,
  enabled: boolean,
  inherited: readonly { value: Header }[] = [],
): Header[] {
  const header = own[index];
  if (!header) return [...own];
  const changed = { ...header, enabled: enabled ? undefined : false };
  // Any header of a name hides all the inherited ones of that name.
  const sameName = [...removeAt(own, index), ...inherited.map(({ value }) => value)].filter(
    (each) => nameOf(each) === nameOf(header),
  );
  const repeats =
    sameName.length === 1 &&
    !(isSoap(header) && header.except) &&
    inherited.some(({ value }) => meaningOf(value) === meaningOf(changed));
  return repeats ? removeAt(own, index) : replaceAt(own, index, changed);
}
