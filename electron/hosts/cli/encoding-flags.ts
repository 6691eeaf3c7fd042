import type { EncodingOptions, EncodingSettings } from '#shared/encoding';

export type EncodingFlags = Omit<EncodingSettings, 'schemaYear'> & { schemaYear?: string };

const years: EncodingOptions['schemaYear'][] = [1999, 2000, 2001];

export function encodingFrom({ preset, xsiType, emptyArray, references, schemaYear }: EncodingFlags): EncodingSettings {
  return { preset, xsiType, emptyArray, references, schemaYear: years.find((year) => String(year) === schemaYear) };
}
