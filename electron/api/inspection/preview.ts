import type { Preview } from '#shared/contract/inspector';
import { formatBytes, plural } from '#shared/text';
import type { Value } from '../../soap/message/value';
import type { MimePart } from '../../soap/mime/multipart';
import { partOf } from '../../soap/mime/named-part';
import { formatXml } from '../../soap/xml/format';
import { innerXml } from '../../soap/xml/fragment';
import { readMessageXml } from '../../soap/xml/read-message';
import { hexDump } from './paged-text';

const longestPreview = 512 * 1024;
const largestImage = 8 * 1024 * 1024;

/** Images are recognised by their first bytes, not by their content type. SVG is left out: it can hold scripts and addresses. */
const imageTypes: [RegExp, string][] = [
  [/^89504e47/, 'png'],
  [/^ffd8ff/, 'jpeg'],
  [/^47494638/, 'gif'],
  [/^52494646.{8}57454250/, 'webp'],
];

export function textIn(value: Value): string {
  return value.kind === 'simple' ? value.text : innerXml(value.element);
}

/** The bytes that a value stands for, if it is binary or looks like base64. */
export function bytesIn(value: Value, attachments: readonly MimePart[]): Buffer | undefined {
  const part = partOf(value, attachments);
  if (part || value.kind !== 'simple') return part?.bytes;
  const builtIn = value.textType?.builtIn ?? 'string';
  if (builtIn === 'hexBinary') return Buffer.from(value.text.trim(), 'hex');
  const packed = value.text.replace(/[\r\n]\s*/g, '').trim();
  const looksEncoded =
    builtIn === 'string' &&
    packed.length >= 24 &&
    packed.length % 4 === 0 &&
    !/[^A-Za-z\d+/=]/.test(packed) &&
    /[G-Z]/.test(packed) &&
    /[g-z]/.test(packed);
  return builtIn === 'base64Binary' || looksEncoded ? Buffer.from(packed, 'base64') : undefined;
}

function previewText(text: string, description: string): Preview {
  const { root, wellFormed } = /^\s*</.test(text) ? readMessageXml(text) : { root: undefined, wellFormed: false };
  const shown = root && wellFormed ? formatXml(root).text : text;
  const cut = shown.length > longestPreview ? '; the start is shown' : '';
  return {
    kind: root && wellFormed ? 'xml' : 'text',
    text: shown.slice(0, longestPreview),
    description: `${root && wellFormed ? 'XML' : 'Text'}, ${description}${cut}`,
  };
}

export function previewBytes(bytes: Buffer): Preview {
  const size = formatBytes(bytes.length);
  const image = imageTypes.find(([signature]) => signature.test(bytes.toString('hex', 0, 12)))?.[1];
  if (image && bytes.length <= largestImage)
    return {
      kind: 'image',
      dataUrl: `data:image/${image};base64,${bytes.toString('base64')}`,
      description: `${image.toUpperCase()} image, ${size}`,
    };
  const text = bytes.toString('utf8', 0, longestPreview * 4);
  if (!/[^\t\n\r -\ufffc]/.test(text.slice(0, 4096))) return previewText(text, size);
  return {
    kind: 'text',
    text: hexDump(bytes.subarray(0, 16 * 1024)),
    description: `Binary, ${size}${bytes.length > 16 * 1024 ? '; the start is shown' : ''}`,
  };
}

export function previewValue(value: Value, attachments: readonly MimePart[]): Preview {
  const bytes = bytesIn(value, attachments);
  const text = textIn(value);
  return bytes ? previewBytes(bytes) : previewText(text, plural(text.length, 'character'));
}
