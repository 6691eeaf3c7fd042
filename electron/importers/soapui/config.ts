import { gunzipSync } from 'node:zlib';
import { LatherError, systemCodeOf } from '#shared/errors';
import { megabyte, raiseLimitHint, type Limits } from '#shared/limits';
import { decodeXmlBytes } from '../../soap/xml/charset';
import { attribute, child, childrenNamed, descendants, isTrue, type XmlElement } from '../../soap/xml/element';
import { readMessageXml } from '../../soap/xml/read-message';

// In a project everything is optional, and an unset value may be missing, empty or nil. All three read as ''.

export type Config = XmlElement | undefined;

export const textAt = (holder: Config, name: string): string => child(holder, name)?.text ?? '';

export const attributeAt = (holder: Config, name: string): string => (holder && attribute(holder, name)) ?? '';

export const nameOf = (holder: Config): string => attributeAt(holder, 'name') || 'Unnamed';

/** A boolean that is an attribute or a child. */
export function flagAt(holder: Config, name: string, absent = false): boolean {
  const text = attributeAt(holder, name) || textAt(holder, name);
  return text.trim() === '' ? absent : isTrue(text.toLowerCase());
}

/** A setting by the part of its id after the `@`, from the nearest object that has it. */
export function settingOf(holder: Config, name: string): string {
  for (let each = holder; each; each = each.parent) {
    const settings = childrenNamed(child(each, 'settings'), 'setting');
    const found = settings.find((setting) => attributeAt(setting, 'id').endsWith(`@${name}`));
    if (found) return found.text;
  }
  return '';
}

export const isSet = (holder: Config, setting: string): boolean => isTrue(settingOf(holder, setting));

export function propertiesIn(list: Config): [name: string, value: string][] {
  return childrenNamed(list, 'property').map((each) => [textAt(each, 'name'), textAt(each, 'value')]);
}

/** A map that is kept as XML within text. A lone entry has no wrapper. */
export function entriesIn(text: string): [key: string, value: string][] {
  const { root } = readMessageXml(text.trim());
  return [...(root ? descendants(root) : [])]
    .filter(({ local }) => local === 'entry')
    .map((entry) => [attributeAt(entry, 'key'), attributeAt(entry, 'value')]);
}

/** Limits the total size that a project's compressed bodies and attachments may unpack to. */
export class SizeBudget {
  left: number;

  constructor(private readonly limits: Limits) {
    this.left = limits.messageMegabytes * megabyte;
  }

  spend(bytes: number): void {
    this.left -= bytes;
    if (this.left >= 0) return;
    const message = `The project's content unpacks to more than ${this.limits.messageMegabytes} MB.`;
    throw new LatherError('limit', message, raiseLimitHint('messageMegabytes'));
  }
}

/** The text of a body, or undefined if it is compressed and damaged. */
export function bodyOf(body: Config, sizeBudget: SizeBudget): string | undefined {
  if (attributeAt(body, 'compression') !== 'gzip') return body?.text ?? '';
  let bytes: Buffer;
  try {
    bytes = gunzipSync(Buffer.from(body?.text ?? '', 'base64'), { maxOutputLength: sizeBudget.left + 1 });
  } catch (error) {
    if (systemCodeOf(error) === 'ERR_BUFFER_TOO_LARGE') sizeBudget.spend(Infinity);
    return undefined;
  }
  sizeBudget.spend(bytes.length);
  return decodeXmlBytes(bytes, 'utf-8').text;
}

/** A request, unlike a mock's response, has its carriage returns spelt out. */
export const withCarriageReturns = (body: string): string => body.replaceAll('\\r', '\r').replaceAll('\\_r', '\\r');
