import { headerValue, type HeaderList } from '#shared/http';
import { parsePath } from '#shared/values';
import type { Capture } from '#shared/workspace/scope';
import type { DecodedMessage } from '../soap/message/decode-message';
import { dereference, valueAt, type Value } from '../soap/message/value';
import { innerXml } from '../soap/xml/fragment';

export function rootValue(
  message: DecodedMessage | undefined,
  from: Exclude<Capture['from'], 'http'>,
): Value | undefined {
  return from === 'fault' ? message?.fault?.detail : message?.[from];
}

/** A simple value's exact text; anything else as XML, for `{{{name}}}`. Undefined if it is absent or nil. */
export function capturedText(
  { from, path }: Capture,
  message: DecodedMessage | undefined,
  headers: HeaderList,
): string | undefined {
  if (from === 'http') return headerValue(headers, path);
  const root = rootValue(message, from);
  const found = root && valueAt(root, parsePath(path));
  const value = found && dereference(found);
  if (!value || value.kind === 'nil') return undefined;
  return value.kind === 'simple' ? value.text : innerXml(value.element);
}
