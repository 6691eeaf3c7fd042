import { partNamedInText } from '../message/attachment-fields';
import type { Value } from '../message/value';
import type { MimePart } from './multipart';

/** The part that a value stands for. A swaRef is text in the JSON form, but it names a part too. */
export function partOf(value: Value, parts: readonly MimePart[]): MimePart | undefined {
  if (parts.length === 0) return undefined;
  const inText = value.kind === 'simple' ? partNamedInText(value.text) : undefined;
  const id = value.kind === 'attachment' ? value.contentId : inText;
  return id === undefined ? undefined : parts.find(({ contentId }) => contentId === id);
}

export const idsOf = (parts: readonly MimePart[]): Set<string> => new Set(parts.map(({ contentId }) => contentId));
