import { LatherError } from '#shared/errors';
import { raiseLimitHint } from '#shared/limits';
import type { Source } from './source';

/** Where the markup starts. Text before it is reported, and skipped by both readers. */
export function skipLeadingText(source: Source): number {
  const start = source.text.indexOf('<');
  if (start <= 0) return Math.max(start, 0);
  const blank = source.text.slice(0, start).trim() === '';
  if (!blank || source.text.startsWith('<?xml', start)) {
    const what = blank ? 'White space stands before the XML declaration' : 'Text stands before the XML';
    source.report(0, 'text-before-declaration', 'warning', `${what}. Lather skips it; strict parsers refuse it.`);
  }
  return start;
}

export function tooDeep(source: Source, offset: number, levels: number): LatherError {
  return new LatherError(
    'limit',
    `Elements are nested more than ${levels} levels deep.`,
    raiseLimitHint('nestingLevels'),
    {
      file: source.file,
      ...source.position(offset),
    },
  );
}
