import { isDeepStrictEqual } from 'node:util';
import { getOwn } from '#shared/collections';
import type { JsonObject } from '#shared/values';
import { encodeHeaders, type EncodeOptions } from '../../soap/message/encode-message';
import type { InputObject } from '../../soap/message/input-value';
import type { MessageLayout } from '../../soap/wsdl/model';
import { parseName } from '../../soap/xml/names';
import type { ElementNode } from '../../soap/xml/writer';
import type { Parameters } from './parameters';
import type { Service } from './service';
import type { SessionState } from './session';

/**
 * The session's headers for one call. A header is sent with the operations that declare it, or with every operation if
 * none declares it. A header of the same name that is given for the call replaces it.
 */
export function sessionBlocks(
  { headers }: SessionState,
  { inputHeaders }: Service,
  layout: MessageLayout,
  callHeaders: InputObject,
  parameters: Parameters,
  options: EncodeOptions,
): ElementNode[] {
  const overridden = new Set(Object.keys(callHeaders).map((key) => parseName(key).local));
  return [...headers].flatMap(([key, { value, received, exact }]) => {
    const { local } = parseName(key);
    const isDeclared = layout.headers.some(({ element }) => element.name.local === local);
    const applies = isDeclared || !inputHeaders().has(local);
    if (!applies || overridden.has(local)) return [];
    const isUnchanged = exact && isDeepStrictEqual(exact.plain, value);
    const block = parameters.read({ [key]: isUnchanged ? exact.value : value }, 'A header');
    return encodeHeaders(layout, block, received ? { ...options, onMisfit: () => undefined } : options);
  });
}

export function keepHeaders(
  { headers }: SessionState,
  { inputHeaders }: Service,
  received: { plain: JsonObject; exact: () => JsonObject },
  declared: MessageLayout | undefined,
  keep: false | readonly string[] | undefined,
): void {
  if (keep === false) return;
  const declaredBothWays = (): string[] =>
    (declared?.headers ?? []).map(({ element }) => element.name.local).filter((name) => inputHeaders().has(name));
  for (const key of keep ?? declaredBothWays()) {
    const value = getOwn(received.plain, parseName(key).local);
    if (value === null) headers.delete(key);
    else if (value !== undefined) {
      const blocks = Object.entries(received.exact()).filter(
        ([name]) => parseName(name).local === parseName(key).local,
      );
      const [only] = blocks.length === 1 ? blocks : [];
      const exact = only && { value: only[1], plain: structuredClone(value) };
      headers.set(key, { value, received: true, exact });
    }
  }
}
