import * as z from 'zod';
import { comparisonShape } from './checks';

const seconds = z.number().min(0);

/** How a request, a script or a folder takes part in a run. */
export const stepSchema = z.looseObject({
  enabled: z.boolean().optional(),
  /** Why it is never run, such as being written in Groovy. */
  skip: z.string().optional(),
  /** Set-up runs before the rest of its folder and tear-down after it, whatever fails and even after a cancel. */
  phase: z.enum(['setup', 'teardown']).optional(),
  when: z.looseObject({ variable: z.string(), ...comparisonShape }).optional(),
  /** Seconds to wait before the step starts. */
  wait: seconds.optional(),
  /** For a request or a script: tries again until it passes. */
  poll: z.looseObject({ every: seconds, for: seconds }).optional(),
  /** For a folder: a failure skips the rest of it. */
  stopOnFailure: z.boolean().optional(),
  /** For a folder: it fails if its ordinary steps take more than this many seconds. */
  timeLimit: seconds.optional(),
  /** For a folder: it starts with no cookies, and those that it gets end with it. */
  ownCookies: z.boolean().optional(),
  /** For a collection: shards share out the folders in it, and each runs the collection's set-up and tear-down. */
  sharded: z.boolean().optional(),
});

/** A table whose rows each run a folder once, with the columns as variables. */
export const dataSchema = z.looseObject({
  /** Relative to the workspace's folder. */
  file: z.string(),
  /** These three are worked out from the file unless they are given. */
  sheet: z.string().optional(),
  charset: z.string().optional(),
  delimiter: z.string().optional(),
});

export type Step = z.infer<typeof stepSchema>;
export type DataSource = z.infer<typeof dataSchema>;

export const stepKinds = ['soap', 'http', 'callback', 'script', 'groovy', 'check', 'jump', 'manual', 'wait'] as const;
export type StepKind = (typeof stepKinds)[number];

/** Each completes "It is …". */
export const stepKindNames: Record<StepKind, string> = {
  soap: 'a SOAP request',
  http: 'a plain HTTP request',
  callback: 'a callback',
  script: 'a script',
  groovy: 'a Groovy script',
  check: 'a check step',
  jump: 'a jump',
  manual: 'a manual step',
  wait: 'a wait',
};

export const sendsRequest = (kind: StepKind): boolean => kind === 'soap' || kind === 'http';

/** These end with a message, which checks, captures and later steps look at. */
export const hasExchange = (kind: StepKind): boolean => kind === 'soap' || kind === 'http' || kind === 'callback';

/** A step's kind. If the file has no `kind`, this is the only place that infers it. */
export function stepKindOf({ kind, script, step }: { kind?: string; script?: string; step?: Step }): StepKind {
  const named = stepKinds.find((each) => each === kind);
  if (named) return named;
  if (script === undefined) return 'soap';
  return script.trim() === '' && step?.wait !== undefined ? 'wait' : 'script';
}

/** `skip: false` switches a step back on. It arrives here as text, because `skip` holds a reason. */
export function skipReason({ skip = '' }: Step = {}): string | undefined {
  if (/^(false|no|off|null|~|0|)$/i.test(skip.trim())) return undefined;
  return /^(true|yes|on)$/i.test(skip.trim()) ? 'It is set to be skipped.' : skip;
}
