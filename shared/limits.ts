export interface ScriptLimits {
  scriptSeconds: number;
  scriptMegabytes: number;
}

export interface Limits extends Partial<ScriptLimits> {
  messageMegabytes: number;
  definitionMegabytes: number;
  definitionDocuments: number;
  nestingLevels: number;
  redirects: number;
  checkSeconds?: number;
  groovySeconds?: number;
}

export const defaultLimits: Required<Limits> = {
  messageMegabytes: 256,
  definitionMegabytes: 64,
  definitionDocuments: 2000,
  nestingLevels: 1000,
  redirects: 10,
  scriptSeconds: 5,
  scriptMegabytes: 64,
  checkSeconds: 30,
  groovySeconds: 300,
};

export function scriptLimitsOf({
  scriptSeconds = defaultLimits.scriptSeconds,
  scriptMegabytes = defaultLimits.scriptMegabytes,
}: Partial<ScriptLimits>): ScriptLimits {
  return { scriptSeconds, scriptMegabytes };
}

export const megabyte = 1024 * 1024;

export function raiseLimitHint(limit: keyof Limits): string {
  return `If this is expected, raise settings.limits.${limit} in lather.yaml, or pass --limit ${limit}=N.`;
}
