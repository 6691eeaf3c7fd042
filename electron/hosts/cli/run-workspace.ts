import { existsSync } from 'node:fs';
import { isNetworkCode, toErrorData, type ErrorData } from '#shared/errors';
import { logWarning } from '#shared/log';
import type { StepResult } from '#shared/runs';
import { sentTo, type Call } from '../../exchange/call';
import { maskProblem } from '../../checks/judge';
import { maskExchange } from '../../secrets/exchanges';
import { messagesOf } from '../../exchange/message-text';
import { Masker } from '../../secrets/masker';
import { secretsAmong, secretsIn } from '../../secrets/variables';
import { prepareRun } from '../../runner/prepare-run';
import type { Reporter } from '../../runner/reports/reporter';
import { Run } from '../../runner/run';
import { messageBudget } from '../../runner/step-report';
import type { Secret } from '../../workspace/secret-store';
import { variablesOf } from '../../workspace/variables';
import { groovyFrom, type GroovyFlags } from './groovy-flags';
import { cancelOnInterrupt } from './interrupt';
import { exitCodes, showProgress } from './output';
import { jsonPrinter, textPrinter } from './print-run';
import { readSelection, type SelectionFlags } from './selection';

export interface RunFlags extends SelectionFlags, GroovyFlags {
  bail?: boolean;
  callbackHost?: string;
  junit?: string;
  html?: string;
  json?: boolean;
}

/** What running a SoapUI project adds to a run. */
export interface ProjectRunOptions {
  secrets?: readonly Secret[];
  reporters?: readonly Reporter[];
  amend?: (call: Call) => Call;
  /** The parts of requests that scripts must not change. */
  fixed?: readonly string[];
  /** Java system properties. */
  system?: Record<string, string>;
  /** Values flow from each collection into the next. */
  asOneCollection?: boolean;
  /** The one collection stands for the project. Results leave it out, so that they start with their suite. */
  hidesCollection?: boolean;
}

async function reportersFor({ junit, html }: RunFlags, name: string): Promise<Reporter[]> {
  return [
    ...(junit === undefined ? [] : [(await import('../../runner/reports/junit')).junitReporter(junit, name)]),
    ...(html === undefined ? [] : [(await import('../../runner/reports/html')).htmlReporter(html, name)]),
  ];
}

/**
 * Overwrites existing reports with the failure.
 * A CI job would otherwise publish an earlier run's, which may have passed.
 */
export async function replaceOlderReports({ junit, html }: RunFlags, error: unknown): Promise<void> {
  const ifPresent = (file: string | undefined): string | undefined => (file && existsSync(file) ? file : undefined);
  const reason = `The run could not start. ${toErrorData(error).message}`;
  const totals = {
    passed: 0,
    failed: 0,
    skipped: 0,
    duration: 0,
    cancelled: false,
    outcome: 'failed',
    reason,
  } as const;
  for (const flags of [{ junit: ifPresent(junit) }, { html: ifPresent(html) }]) {
    try {
      for (const reporter of await reportersFor(flags, 'Lather')) await reporter.finish(totals);
    } catch (failure) {
      // Why the run cannot start matters more than a report that cannot be written.
      logWarning('Replacing the report of an earlier run', failure);
    }
  }
}

export async function runWorkspace(
  folder: string,
  paths: string[],
  flags: RunFlags,
  projectOptions: ProjectRunOptions = {},
): Promise<number> {
  const { secrets = [], amend, asOneCollection, hidesCollection } = projectOptions;
  const { endpoint, bail } = flags;
  const selection = await readSelection(folder, paths, flags);
  const { workspace, scan, options, overrides, locate, strict } = selection;
  const { table, environment, namedLimits } = options;
  const { collections, warnings } = await prepareRun(workspace, scan, options);
  const variables = await variablesOf(workspace, { environment, secrets, captured: [] });
  const reporters = [...(await reportersFor(flags, selection.name)), ...(projectOptions.reporters ?? [])];
  const masker = new Masker([...secretsIn(variables), ...secretsAmong(Object.entries(overrides), variables)]);

  const printer = flags.json ? jsonPrinter() : textPrinter();
  const hasRoom = messageBudget();
  const network = new NetworkWatch();
  let done = 0;
  const mergedCollection = {
    id: '',
    file: { name: '' },
    table,
    children: collections.flatMap(({ children }) => children),
  };
  const running: Run = new Run(asOneCollection ? [mergedCollection] : collections, {
    workspace,
    variables,
    overrides,
    locate,
    bail,
    callbackHost: flags.callbackHost,
    strict,
    warnings: [...selection.warnings, ...warnings].map((each) => maskProblem(each, masker)),
    environment: scan.entries.find(({ id }) => id === environment)?.name,
    limits: namedLimits,
    groovy: { ...groovyFrom(flags, projectOptions.system), fixed: projectOptions.fixed },
    mocksFor: async (groovy) =>
      new (await import('../../mock/started-by-scripts')).StartedMocks(workspace, groovy, {
        environment,
        limits: namedLimits,
      }),
    amend: endpoint === undefined ? amend : (call) => sentTo(call, endpoint),
    onStart: (_id, text) => showProgress(`${done + 1} of ${running.size}: ${text}`),
    onStep: async ({ result: whole, exchange, masker: stepMasker }) => {
      const result =
        hidesCollection && whole.folders.length > 1 ? { ...whole, folders: whole.folders.slice(1) } : whole;
      done++;
      showProgress('');
      printer.add(result);
      network.add(result);
      const wanted = exchange && reporters.length > 0 && hasRoom(result);
      const messages = wanted ? messagesOf(await maskExchange(exchange.http, stepMasker.forSharing())) : undefined;
      for (const reporter of reporters) reporter.add(result, messages);
    },
  });
  cancelOnInterrupt(running);
  try {
    const totals = await running.run();
    for (const reporter of reporters) await reporter.finish(totals);
    printer.finish(totals, network.error);
    if (network.error) return exitCodes.network;
    return totals.outcome === 'passed' ? exitCodes.success : exitCodes.failed;
  } catch (error) {
    return printer.abandon(error);
  }
}

/** Tells a run in which no request got a usable answer from one in which the service answered wrongly. */
class NetworkWatch {
  private first: ErrorData | undefined;
  private answered = false;

  add({ error, status }: StepResult): void {
    if (error && isNetworkCode(error.code)) this.first ??= error;
    else if (status !== undefined) this.answered = true;
  }

  get error(): ErrorData | undefined {
    return this.answered ? undefined : this.first;
  }
}
