import { headerValue, type HeaderList } from '#shared/http';
import { parsePath } from '#shared/values';
import type { Capture } from '#shared/workspace/scope';
import type { DecodedMessage } from '../soap/message/decode-message';
import { dereference, valueAt, type Value } from '../soap/message/value';
import { innerXml } from '../soap/xml/fragment';
import { expand, type Variables } from './expand';

export function rootValue(
  message: DecodedMessage | undefined,
  from: Exclude<Capture['from'], 'http' | 'xpath'>,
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
  const root = from === 'xpath' ? undefined : rootValue(message, from);
  const found = root && valueAt(root, parsePath(path));
  const value = found && dereference(found);
  if (!value || value.kind === 'nil') return undefined;
  return value.kind === 'simple' ? value.text : innerXml(value.element);
}

/** As `capturedText`, and for an XPath too, whose library is loaded only when one is met. */
export async function evaluateCapture(
  capture: Capture,
  message: DecodedMessage | undefined,
  headers: HeaderList,
  variables?: Variables,
): Promise<string | undefined> {
  if (capture.from !== 'xpath' || !message) return capturedText(capture, message, headers);
  const { evaluateXPath } = await import('../soap/xml/xpath');
  try {
    return evaluateXPath(message.envelope.root, expand(capture.path, variables, 'xpath'))[0]?.text();
  } catch {
    // The call has been made by now, so an expression that cannot be evaluated only captures nothing.
    return undefined;
  }
}
