import type { Limits } from '#shared/limits';
import type { Problem } from '#shared/problems';
import type { Call } from '../exchange/call';
import type { GroovySession, SessionOptions } from '../groovy/session';
import type { Variables } from '../settings/expand';
import type { Surroundings } from '../settings/surroundings';
import type { Jar } from '../transport/cookies';
import type { Workspace } from '../workspace/workspace';
import type { TableRow } from './position';
import type { StepFilter } from './retry';
import type { StepReport } from './step-report';
import type { ManualAnswer, ManualQuestion } from '#shared/runs';

/** The mocks that a run's scripts start. */
export interface MockControl {
  start(id: string): Promise<void>;
  stop(id: string): Promise<void>;
  portOf(id: string): number | undefined;
  close(): Promise<void>;
}

export interface RunOptions extends Pick<Surroundings, 'locate' | 'systemProxy'> {
  workspace: Workspace;
  /** The variables of the workspace and of the environment. */
  variables: Variables;
  /** Values that outrank `variables`, and the folders' variables too. */
  overrides?: Readonly<Record<string, string>>;
  /** Changes every call, as `--endpoint` does. */
  amend?: (call: Call) => Call;
  /** These outrank the workspace's. */
  limits?: Partial<Limits>;
  only?: StepFilter;
  /** The only row to run of each of these folders' tables, counted from 1. */
  rows?: Readonly<Record<string, number>>;
  /** What a run that leaves out its first steps starts with in their place. */
  startWith?: { captured: Variables; cookies: Jar };
  bail?: boolean;
  /** Warnings fail their step, and the run. */
  strict?: boolean;
  /** The warnings that were found before the run began. */
  warnings?: readonly Problem[];
  /** The environment's name, for the reports. */
  environment?: string;
  /** Without this, Groovy runs as the user has set it for the workspace. */
  groovy?: SessionOptions;
  /** The host provides this, since the runner does not know the mocks. */
  mocksFor?: (groovy: {
    session: GroovySession;
    setVariable: (name: string, value: string) => void;
  }) => Promise<MockControl>;
  /** The address on which callbacks listen, in place of loopback. */
  callbackHost?: string;
  /** Asks the tester about a manual step, and gives undefined after a cancel. Without it, those steps are skipped. */
  ask?: (question: ManualQuestion, signal: AbortSignal) => Promise<ManualAnswer | undefined>;
  onStart?: (id: string, text: string) => void;
  /** A step that is about to run waits for this. */
  beforeStep?: (id: string, name: string) => Promise<void>;
  onStep: (report: StepReport, tableRows: readonly TableRow[]) => unknown;
}
