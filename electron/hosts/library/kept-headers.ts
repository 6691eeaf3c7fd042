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

/** A kept header goes with the operations that declare it or, where none does, with all. A call's own outranks it. */
export function sessionBlocks(
  { headers }: SessionState,
  { inputHeaders }: Service,
  layout: MessageLayout,
  own: InputObject,
  parameters: Parameters,
  options: EncodeOptions,
): ElementNode[] {
  const overridden = new Set(Object.keys(own).map((key) => parseName(key).local));
  return [...headers].flatMap(([key, { value, received }]) => {
    const { local } = parseName(key);
    const wanted = layout.headers.some(({ element }) => element.name.local === local) || !inputHeaders().has(local);
    if (!wanted || overridden.has(local)) return [];
    const block = parameters.read({ [key]: value }, 'A header');
    return encodeHeaders(layout, block, received ? { ...options, onMisfit: () => undefined } : options);
  });
}

export function keepHeaders(
  { headers }: SessionState,
  { inputHeaders }: Service,
  received: JsonObject,
  declared: MessageLayout | undefined,
  keep: false | readonly string[] | undefined,
): void {
  const bothWays = (): string[] =>
    (declared?.headers ?? []).map(({ element }) => element.name.local).filter((name) => inputHeaders().has(name));
  for (const key of (keep ?? bothWays()) || []) {
    const value = getOwn(received, parseName(key).local);
    if (value === null) headers.delete(key);
    else if (value !== undefined) headers.set(key, { value, received: true });
  }
}
