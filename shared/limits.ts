export interface Limits {
  messageMegabytes: number;
  definitionMegabytes: number;
  definitionDocuments: number;
  nestingLevels: number;
  redirects: number;
}

export const defaultLimits: Limits = {
  messageMegabytes: 256,
  definitionMegabytes: 64,
  definitionDocuments: 2000,
  nestingLevels: 1000,
  redirects: 10,
};

export const megabyte = 1024 * 1024;

export function raiseLimitHint(limit: keyof Limits): string {
  return `If this is expected, raise settings.limits.${limit} in lather.yaml, or pass --limit ${limit}=N.`;
}
