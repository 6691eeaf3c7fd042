import { realpath } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import { isNetworkCode, LatherError, type ErrorData } from '#shared/errors';
import type { StepResult } from '#shared/runs';
import type { Call } from '../../exchange/call';
import { limitsOf } from '../../exchange/levels';
import { maskExchange } from '../../exchange/mask-exchange';
import { messagesOf } from '../../exchange/message-text';
import { loadTable, planRun } from '../../runner/plan';
import { ReadOnceWorkspace } from '../../runner/read-once';
import type { Reporter } from '../../runner/reports/reporter';
import { Run } from '../../runner/run';
import { selectByPaths, selectEnvironment } from '../../runner/select';
import { messageBudget } from '../../runner/step-report';
import { parseAddress } from '../../transport/request';
import { dataFolderOf, homeFolder } from '../../workspace/data-folder';
import { locateInWorkspace } from '../../workspace/outside-files';
import { resolveTarget } from '../../workspace/resolve-target';
import { scanWorkspace } from '../../workspace/scan';
import type { Secret } from '../../workspace/secret-store';
import { variablesOf } from '../../workspace/variables';
import { Workspace } from '../../workspace/workspace';
import { cancelOnInterrupt } from './interrupt';
import { namedLimits } from './limit-flags';
import { exitCodes, showProgress, warn } from './output';
import { jsonPrinter, personPrinter } from './print-run';
import { splitPair } from './split-pair';

export interface RunFlags {
  env?: string;
  var?: string[];
  endpoint?: string;
  data?: string;
  sheet?: string;
  dataCharset?: string;
  shard?: { index: number; count: number };
  bail?: boolean;
  junit?: string;
  html?: string;
  allowFile?: string[];
  limit?: string[];
  json?: boolean;
}

/** What running a SoapUI project adds to a run. */
export interface Extras {
  secrets?: readonly Secret[];
  reporters?: readonly Reporter[];
  amend?: (call: Call) => Call;
  /** Values flow from each collection into the next. */
  asOneCollection?: boolean;
}

/** As in the window, a file outside the workspace is sent only if the user has said so: there, or with a flag. */
function locator(root: string, allowed: readonly string[]): NonNullable<Call['locate']> {
  return (path, use) =>
    locateInWorkspace(root, dataFolderOf(homeFolder(), root), path, use).catch(async (error: unknown) => {
      const file = error instanceof LatherError && error.code === 'unapproved-file' ? error.place.file : undefined;
      if (file === undefined) throw error;
      for (const each of allowed)
        if ((file + sep).startsWith((await realpath(each).catch(() => resolve(each))) + sep)) return file;
      const hint = 'If you expect that, pass it or its folder with --allow-file.';
      throw new LatherError('unapproved-file', 'The run would use a file from outside the workspace.', hint, { file });
    });
}

async function reportersFor({ junit, html }: RunFlags, name: string): Promise<Reporter[]> {
  return [
    ...(junit === undefined ? [] : [(await import('../../runner/reports/junit')).junitReporter(junit, name)]),
    ...(html === undefined ? [] : [(await import('../../runner/reports/html')).htmlReporter(html, name)]),
  ];
}

export async function runWorkspace(
  folder: string,
  paths: string[],
  flags: RunFlags,
  extras: Extras = {},
): Promise<number> {
  const { secrets = [], amend, asOneCollection } = extras;
  const { endpoint, data, shard, bail } = flags;
  if (endpoint !== undefined && !endpoint.includes('{{')) parseAddress(endpoint);
  const overrides = Object.fromEntries((flags.var ?? []).map((pair) => splitPair(pair, '--var', 'name=value')));
  const workspace = new ReadOnceWorkspace((await Workspace.open(folder)).root);
  const { entries, misnamed } = await scanWorkspace(workspace);
  for (const id of misnamed) warn(`${id} is left out, because its name does not end in .yaml.`);
  const environment = flags.env === undefined ? undefined : selectEnvironment(entries, flags.env);
  const named = namedLimits(flags);
  const { levels } = await resolveTarget(workspace, {}, named);
  const limits = limitsOf(levels);
  const locate = locator(workspace.root, flags.allowFile ?? []);
  const table =
    data === undefined
      ? undefined
      : await loadTable(
          { file: data, sheet: flags.sheet, charset: flags.dataCharset },
          { locate: async (path) => path, limits, warn },
        );
  const ids = selectByPaths(workspace.root, entries, paths);
  const collections = await planRun(workspace, entries, {
    ids,
    table,
    shard,
    limits,
    warn,
    locate: (path) => locate(path, 'sent'),
  });
  const variables = await variablesOf(workspace, { environment, secrets, captured: [] });
  const reporters = [...(await reportersFor(flags, levels[0]?.name ?? '')), ...(extras.reporters ?? [])];

  const printer = flags.json ? jsonPrinter() : personPrinter();
  const hasRoom = messageBudget();
  const network = new NetworkWatch();
  let done = 0;
  const whole = { id: '', file: { name: '' }, table, children: collections.flatMap(({ children }) => children) };
  const running: Run = new Run(asOneCollection ? [whole] : collections, {
    workspace,
    variables,
    overrides,
    locate,
    bail,
    limits: named,
    amend: endpoint === undefined ? amend : (call) => ({ ...call, endpoint }),
    onStart: (_id, text) => showProgress(`${done + 1} of ${total}: ${text}`),
    onStep: async ({ result, exchange, masker }) => {
      done++;
      showProgress('');
      printer.add(result);
      network.add(result);
      const wanted = exchange && reporters.length > 0 && hasRoom(result);
      const messages = wanted ? messagesOf(await maskExchange(exchange.http, masker)) : undefined;
      for (const reporter of reporters) reporter.add(result, messages);
    },
  });
  const total = running.size;
  cancelOnInterrupt(running);
  try {
    const totals = await running.run();
    for (const reporter of reporters) await reporter.finish(totals);
    printer.finish(totals, network.error);
    return network.error
      ? exitCodes.network
      : totals.failed > 0 || totals.cancelled
        ? exitCodes.failed
        : exitCodes.success;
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
