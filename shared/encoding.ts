/** The ways in which stacks differ when they write SOAP encoding. */
export interface EncodingOptions {
  xsiType: 'write' | 'omit';
  emptyArray: 'size-0' | 'nil';
  references: 'inline' | 'multi-ref';
  schemaYear: 1999 | 2000 | 2001;
}

export const defaultEncoding: EncodingOptions = {
  xsiType: 'write',
  emptyArray: 'size-0',
  references: 'inline',
  schemaYear: 2001,
};

export const presetNames = ['atl-server', 'asmx', 'axis', 'apache-soap'] as const;
export type PresetName = (typeof presetNames)[number];

export const presets: Record<PresetName, { label: string; options: EncodingOptions }> = {
  'atl-server': { label: 'ATL Server', options: { ...defaultEncoding, xsiType: 'omit', emptyArray: 'nil' } },
  asmx: { label: '.NET ASMX', options: { ...defaultEncoding, references: 'multi-ref' } },
  axis: { label: 'Apache Axis', options: { ...defaultEncoding, references: 'multi-ref' } },
  'apache-soap': { label: 'Apache SOAP', options: { ...defaultEncoding, schemaYear: 1999 } },
};

export type EncodingSettings = Partial<EncodingOptions> & { preset?: PresetName };

/** `levels` has the outermost first. A preset sets all four options, and options at the same level override it. */
export function resolveEncoding(levels: readonly (EncodingSettings | undefined)[]): EncodingOptions {
  return levels.reduce<EncodingOptions>((outer, level) => {
    const base = level?.preset ? presets[level.preset].options : outer;
    return {
      xsiType: level?.xsiType ?? base.xsiType,
      emptyArray: level?.emptyArray ?? base.emptyArray,
      references: level?.references ?? base.references,
      schemaYear: level?.schemaYear ?? base.schemaYear,
    };
  }, defaultEncoding);
}
