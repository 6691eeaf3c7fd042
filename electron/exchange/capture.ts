import { LatherError, toErrorData, type ErrorData } from '#shared/errors';
import { headerValue, type HeaderList } from '#shared/http';
import { defaultLimits } from '#shared/limits';
import type { PathStep } from '#shared/values';
import type { Capture } from '#shared/workspace/scope';
import type { DecodedMessage } from '../soap/message/decode-message';
import { dereference, type Value } from '../soap/message/value';
import { contentXml } from '../soap/message/content-xml';
import { carriedVariables } from './carried';
import type { Body } from './read-body';
import type { Call } from './call';
import { expand, type TextKind, type Variables } from '../settings/expand';
import { capturesOf, limitsOf, type Level } from '../settings/levels';
import { followInContract } from '../queries/paths/contract';
import { everyItem, readPath, refuseMisspeltPath, select } from '../queries/paths/select';
import type { SearchControl } from '../queries/search/limited';
import { captureJson, captureText } from './capture-plain';
import { jsonIn } from './body-json';

type ValueSource = 'values' | 'headers' | 'fault';

/** Whether a capture's path is that of a decoded SOAP value. */
export const readsValues = (from: Capture['from']): from is ValueSource =>
  from === 'values' || from === 'headers' || from === 'fault';

export function rootValue(message: DecodedMessage | undefined, from: ValueSource): Value | undefined {
  return from === 'fault' ? message?.fault?.detail : message?.[from];
}

export function readCapturePath(written: string): PathStep[] {
  const steps = readPath(written);
  if (!steps.includes(everyItem)) return steps;
  const message = `A capture takes one value, and ${written} names every item.`;
  throw new LatherError('invalid-value', message, 'Write the number of an item, such as [0].');
}

/** In a message that breaks off, an element that was still open may hold only a part of its value. */
function isCutShort({ envelope }: DecodedMessage, end: number | undefined): boolean {
  return !envelope.wellFormed && (end ?? Infinity) >= envelope.source.text.length;
}

/** What captures read. */
export type Received = Partial<Pick<Body, 'message' | 'attachments' | 'document' | 'description'>>;

/** What a capture found: its text, and the value if it is one of the message's. */
export interface Found {
  text: string;
  value?: Value;
}

/** A simple value's exact text; an attachment as base64; anything else as XML, for `{{{name}}}`. */
export function capturedText(
  capture: Capture,
  message: DecodedMessage | undefined,
  headers: HeaderList,
): string | undefined {
  return capture.from === 'http' ? headerValue(headers, capture.path.trim()) : foundIn({ message }, capture)?.text;
}

function foundIn({ message, attachments }: Received, { from, path }: Capture): Found | undefined {
  if (!message || !readsValues(from)) return undefined;
  const [selected] = select(rootValue(message, from), readCapturePath(path));
  const value = selected?.value && dereference(selected.value);
  if (!value || value.kind === 'nil' || value.kind === 'reference') return undefined;
  const isEmptyList = value.kind === 'array' && value.repeated && value.items.length === 0;
  if (isEmptyList || isCutShort(message, value.element.end)) return undefined;
  if (value.kind === 'simple') return { text: value.text, value };
  const part =
    value.kind === 'attachment' ? attachments?.find(({ contentId }) => contentId === value.contentId) : undefined;
  return { text: part ? part.bytes.toString('base64') : contentXml(value, message), value };
}

const pathPlaces: Partial<Record<Capture['from'], TextKind>> = { xpath: 'xpath', json: 'jsonpath', text: 'pattern' };

/** Undefined if the value is absent or nil. It throws if the path cannot be evaluated. */
export async function evaluateCapture(
  capture: Capture,
  received: Received | undefined,
  headers: HeaderList,
  variables?: Variables,
  control: SearchControl = { limits: defaultLimits },
): Promise<Found | undefined> {
  const { from } = capture;
  const path = expand(capture.path, variables, pathPlaces[from] ?? 'text');
  if (from === 'http') {
    const text = capturedText({ ...capture, path }, undefined, headers);
    return text === undefined ? undefined : { text };
  }
  const { message, document, description } = received ?? {};
  if (readsValues(from)) return received && foundIn(received, { ...capture, path });
  if (from === 'xpath') return foundByXPath(path, { message, document }, control);
  // An inherited capture comes to responses of every sort, and finds nothing in those that are not JSON.
  if (!document || (from === 'json' && description !== 'JSON' && 'why' in jsonIn({ document }))) return undefined;
  const text =
    from === 'json'
      ? captureJson(path, { document, description }, control)
      : await captureText(path, document.source.text, control);
  return text === undefined ? undefined : { text };
}

async function foundByXPath(
  expression: string,
  { message, document }: Received,
  control: SearchControl,
): Promise<Found | undefined> {
  const root = message?.envelope.root ?? (document?.wellFormed ? document.root : undefined);
  if (!root) return undefined;
  const { queryMessage, readsOnlyMissingNodes } = await import('../queries/search/message-query');
  const query = { expression, language: 'xpath', most: 1 } as const;
  const [item] = await queryMessage(root, query, control);
  if (!item || (message && isCutShort(message, item.end))) return undefined;
  return (await readsOnlyMissingNodes(item, root, query, control)) ? undefined : { text: item.text };
}

/** A capture that gave no value: one of the request's own that found nothing, or any that cannot be evaluated. */
export interface MissedCapture {
  capture: Capture;
  level: Level;
  error?: ErrorData;
  /** What may be wrong with the path of one that found nothing. */
  hint?: string;
}

export interface Captures {
  captured: Map<string, string>;
  missed: MissedCapture[];
}

function hintForMiss({ from, path }: Capture, message: DecodedMessage | undefined): string | undefined {
  if (!readsValues(from) || path.includes('{{')) return undefined;
  try {
    const selected = select(rootValue(message, from), readCapturePath(path));
    selected.forEach(refuseMisspeltPath);
    const isNil = selected.some(({ value }) => value && dereference(value).kind === 'nil');
    return isNil ? 'The value there is nil. Give the capture a default to use in that case.' : undefined;
  } catch (error) {
    const { message: cause, hint } = toErrorData(error);
    return `${cause} ${hint}`;
  }
}

/** It never throws, because the call has been made by now. An inherited capture is expected to miss, and is quiet. */
export async function captureAll(
  call: Pick<Call, 'levels' | 'variables' | 'operation' | 'registry'>,
  received: Received | undefined,
  headers: HeaderList,
  signal?: AbortSignal,
): Promise<Captures> {
  const message = received?.message;
  const { levels, variables } = call;
  const captures: Captures = { captured: new Map(), missed: [] };
  for (const { value: capture, level } of capturesOf(levels)) {
    try {
      const found = await evaluateCapture(capture, received, headers, variables, { limits: limitsOf(levels), signal });
      const isOwn = level.layer === 'request';
      const { from, path } = capture;
      if (isOwn && found === undefined && message && readsValues(from))
        followInContract(call, from, readCapturePath(expand(path, variables, 'text')));
      const text = found?.text ?? (isOwn ? capture.default : undefined);
      if (text !== undefined) {
        captures.captured.set(capture.variable, text);
        for (const [name, carried] of carriedVariables(capture.variable, found, message, variables))
          captures.captured.set(name, carried);
      } else if (isOwn) captures.missed.push({ capture, level, hint: hintForMiss(capture, message) });
    } catch (error) {
      captures.missed.push({ capture, level, error: toErrorData(error) });
    }
  }
  return captures;
}
