import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { ImportReport } from '#shared/contract/imports';
import { LatherError } from '#shared/errors';
import { causeLines, groupByCause, needsOf, wholeSentence } from '#shared/import-report';
import { defaultLimits } from '#shared/limits';
import type { Call } from '../../exchange/call';
import { expand } from '../../settings/expand';
import { Masker } from '../../secrets/masker';
import { readSoapUiSuites } from '../../importers/soapui/read-project';
import type { Pairs, RunChoices } from '../../importers/soapui/reading';
import { writeImport } from '../../importers/write-import';
import { parseAddress } from '../../transport/request';
import { Workspace } from '../../workspace/workspace';
import { namedLimits } from './limit-flags';
import { replaceSuiteReports } from './older-suite-reports';
import { exitCodes, print, warn } from './output';
import { runWorkspace, type RunFlags } from './run-workspace';
import { splitPair } from './split-pair';
import { junitBySuite, Summary } from './testrunner-reports';
import { advice, whereAllPlacesAre } from './import-advice';

type Flags<Letter extends string, Value> = Partial<Record<Letter, Value>>;

export type TestrunnerFlags = Flags<
  's' | 'c' | 'e' | 'h' | 'u' | 'p' | 'd' | 'w' | 'f' | 'E' | 't' | 'v' | 'x' | 'root',
  string
> &
  Flags<'P' | 'G' | 'D' | 'H', string[]> &
  Flags<'r' | 'j' | 'I' | 'a' | 'A' | 'M' | 'S', boolean>;

const settingsHint = 'Give global properties with -G, and a proxy with http_proxy or https_proxy.';
const unsupportedFlags = [
  ['t', "Lather does not read SoapUI's settings file.", settingsHint],
  ['v', "Lather does not read SoapUI's settings file.", settingsHint],
  ['x', 'Lather does not read encrypted projects.', 'Clear the Project Password in SoapUI, and save a copy.'],
  ['S', 'Lather never changes a SoapUI project.', 'Leave it out.'],
] as const;

const decodeSpaces = (text: string | undefined): string | undefined => text?.replaceAll('%20', ' ');

function passwordTypeOf(flag: string | undefined): RunChoices['wssPasswordType'] {
  if (flag === undefined) return undefined;
  return flag === 'Digest' ? 'PasswordDigest' : 'PasswordText';
}

function choicesOf(flags: TestrunnerFlags): RunChoices {
  for (const [letter, why, hint] of unsupportedFlags)
    if (flags[letter] !== undefined) throw new LatherError('usage', `-${letter} is not supported. ${why}`, hint);
  if (flags.e !== undefined && !flags.e.includes('${')) parseAddress(flags.e);
  if (flags.h !== undefined && !/^(\[[\da-f:.]+\]|[^\s:/@?#\\]+)(:\d+)?$/i.test(flags.h))
    throw new LatherError(
      'usage',
      `-h "${flags.h}" is not a host.`,
      'Write HOST or HOST:PORT, or give a whole address with -e.',
    );
  const pairs = (letter: 'P' | 'G' | 'D' | 'H'): Pairs =>
    (flags[letter] ?? []).map((pair) => splitPair(pair, `-${letter}`, 'name=value'));
  return {
    suite: decodeSpaces(flags.s),
    testCase: decodeSpaces(flags.c),
    endpoint: flags.e,
    username: flags.u,
    password: flags.p,
    domain: flags.d,
    wssPasswordType: passwordTypeOf(flags.w),
    properties: pairs('P'),
    globals: pairs('G'),
    system: pairs('D'),
    headers: pairs('H'),
  };
}

/**
 * Replaces the endpoint's host, and its port if the new host has one.
 * The endpoint is expanded first, since a variable may hold all of it.
 */
function withHost(call: Call, host: string): Call {
  const value = expand(call.endpoint, call.variables, 'address').replace(
    /^(\s*\w+:\/\/(?:[^/?#]*@)?)(?:\[[^\]]*\]|[^:/?#]*)(:[^/?#]*)?/,
    (_whole, start: string, port: string = '') => (/:\d+$/.test(host) ? start + host : start + host + port),
  );
  return { ...call, endpoint: '{{{$endpoint}}}', variables: new Map(call.variables).set('$endpoint', { value }) };
}

/** How many places of one cause are printed. */
const mostPlaces = 20;

/** The import's report, which is empty if all is there. It names no file, since the workspace ends with the run. */
function leftOutLines({ cases, wantedRoot, skipped }: ImportReport, { allowGroovy, classpath }: RunFlags): string[] {
  const open = cases && {
    ...cases,
    needGroovy: allowGroovy ? 0 : cases.needGroovy,
    needEnvironment: allowGroovy ? 0 : cases.needEnvironment,
    needClasses: allowGroovy || classpath ? 0 : cases.needClasses,
  };
  const causes = groupByCause(skipped).map(
    (each) => `Not carried over: ${causeLines(each, mostPlaces, whereAllPlacesAre).join('\n')}`,
  );
  const lines = [...needsOf({ cases: open, wantedRoot }, advice), ...causes];
  return cases && lines.length > 0 ? [wholeSentence(cases), ...lines] : lines;
}

export const replaceReportsOf = (path: string, { s, f }: TestrunnerFlags, error: unknown): Promise<void> =>
  replaceSuiteReports(path, { suite: decodeSpaces(s), folder: decodeSpaces(f) }, error);

/** Runs a SoapUI project's suites from a workspace that lasts only as long as the run. Its secrets stay in memory. */
export async function runProject(path: string, paths: string[], flags: RunFlags & TestrunnerFlags): Promise<number> {
  const choices = choicesOf(flags);
  const {
    name,
    imported,
    chosenCases,
    environment,
    resourceRoot = '.',
    keystores,
  } = await readSoapUiSuites(path, { ...defaultLimits, ...namedLimits(flags) }, choices, flags.root);
  if (imported.collections.length === 0)
    throw new LatherError(
      'not-found',
      'The project has no test case to run.',
      'For its saved requests, use lather import.',
    );
  if (flags.a || flags.A || flags.M) warn('-a, -A and -M write nothing. For the messages of each step, use --html.');

  const folder = mkdtempSync(join(tmpdir(), 'lather-run-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const { secrets, report } = await writeImport(await Workspace.open(folder, name), imported);
  const masker = new Masker(secrets.map(({ value }) => value));
  for (const line of leftOutLines(report, flags)) warn(masker.text(line));

  const project = imported.collections.find(({ file }) => file.soapui?.role === 'project');
  const suites =
    chosenCases?.map(([suite = '']) => suite) ??
    (project?.items ?? imported.collections).flatMap(({ file, items }) => (items ? file.name : []));
  const chosen = paths.length > 0 ? paths : (chosenCases?.map((names) => names.join('/')) ?? []);
  const summary = new Summary();
  const host = flags.e === undefined ? flags.h : undefined;
  const code = await runWorkspace(
    folder,
    project ? chosen.map((each) => `${name}/${each}`) : chosen,
    { ...flags, env: flags.env ?? flags.E ?? environment, allowFile: [...(flags.allowFile ?? []), ...keystores] },
    {
      secrets,
      reporters: [
        summary,
        ...(flags.j ? [junitBySuite(resolve(resourceRoot, decodeSpaces(flags.f) ?? '.'), name, suites)] : []),
      ],
      amend: host === undefined ? undefined : (call) => withHost(call, host),
      system: Object.fromEntries(choices.system ?? []),
      fixed: (['endpoint', 'username', 'password'] as const).filter((each) => choices[each] !== undefined),
      asOneCollection: true,
      hidesCollection: project !== undefined,
    },
  );
  if (flags.r && !flags.json) print(summary.lines());
  const ignoresFailures = flags.I && summary.completed && code !== exitCodes.usage;
  return ignoresFailures ? exitCodes.success : code;
}
