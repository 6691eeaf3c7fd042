import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { remember } from '#shared/collections';
import type { Deployment, MockCall } from '#shared/contract/mocks';
import { describePlace, LatherError, toErrorData, type ErrorData } from '#shared/errors';
import { megabyte } from '#shared/limits';
import { formatDuration } from '#shared/text';
import { workspaceId } from '#shared/workspace/ids';
import type { MockFile } from '#shared/workspace/mock';
import { readUserFile } from '../../base/read-file';
import { deployedServicesIn, mockOfDeployed, mockOfWsdl } from '../../mock/lone-mocks';
import type { Mock } from '../../mock/model';
import { ServiceManager } from '../../mock/service-manager';
import { Masker } from '../../secrets/masker';
import { secretsOfProcess } from '../../secrets/variables';
import { isDescriptor } from '../../soap/mapping/descriptor';
import { decodeXmlBytes } from '../../soap/xml/charset';
import { readDefinitionXml } from '../../soap/xml/read-definition';
import { encodingFrom, type EncodingFlags } from './encoding-flags';
import type { GroovyFlags } from './groovy-flags';
import { namedLimits } from './limit-flags';
import { limitsFrom, loadWsdl, type LoadingFlags } from './loading-flags';
import { exitCodes, print, printJson, warn } from './output';

interface Flags extends LoadingFlags, EncodingFlags, GroovyFlags {
  port?: number;
  host?: string;
  path?: string;
  validate?: boolean;
  requireAction?: boolean;
  mustUnderstand?: boolean;
  delay?: number;
  env?: string;
  quiet?: boolean;
}

interface RunningMocks {
  deployments(): Deployment[];
  close(): Promise<void>;
}

export async function run([source = '']: string[], flags: Flags): Promise<number> {
  const { port, host, path, validate, requireAction, mustUnderstand, delay } = flags;
  const encoding = encodingFrom(flags);
  const given = { port, host, path, validate, requireAction, mustUnderstand, delay };
  const settings: Partial<MockFile> = {
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
    ...(Object.values(encoding).some(Boolean) && { encoding }),
  };
  const onCall = flags.quiet ? undefined : callLogger();
  const isWorkspace = basename(source) === workspaceId || (await isDirectory(source));
  const start = isWorkspace ? startWorkspace : startStandalone;
  const running = await start(source, flags, settings, onCall);

  const mocks = running.deployments();
  const stop = (): void => {
    // The exit is forced, because unread log lines in a full pipe would keep the process alive.
    void running.close().then(() => setTimeout(() => process.exit(), 500).unref());
  };
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, stop);
  if (flags.json) printJson({ url: mocks[0]?.url, mocks: mocks.map(({ calls: _calls, ...mock }) => mock) });
  else print([...mocks.flatMap(describeDeployment), 'Press Ctrl+C to stop.']);
  return exitCodes.success;
}

async function isDirectory(source: string): Promise<boolean> {
  try {
    return (await stat(source)).isDirectory();
  } catch {
    // The source may be a URL. If it is a missing file, loading it reports that.
    return false;
  }
}

function describeDeployment({ name, url, wsdl, targetObject }: Deployment): string[] {
  const more = wsdl ? `WSDL: ${wsdl}` : targetObject && `Target object: ${targetObject}`;
  return [`${name} is running at ${url}`, ...(more ? [`  ${more}`] : [])];
}

/** Lines are gathered for a moment, because a write for each would cost as much as the call. */
function callLogger(): (call: MockCall) => void {
  const calls: MockCall[] = [];
  const flush = (): void => {
    const gathered = calls.splice(0);
    // A script that reads only the address never empties this pipe. Lines are then dropped, to keep memory bounded.
    if (process.stderr.writableLength > megabyte) return;
    const times = new Map<number, string>();
    const timeOf = ({ time }: MockCall): string =>
      remember(times, Math.floor(time / 1000), () => new Date(time).toISOString().replace(/\.\d+/, ''));
    warn(gathered.map((call) => `${timeOf(call)} ${describeCall(call)}`).join('\n'));
  };
  // The mocks keep serving after the reader of the log has gone.
  process.stderr.on('error', () => undefined);
  return (call) => {
    calls.push(call);
    if (calls.length === 1) setTimeout(flush, 50);
  };
}

const masker = new Masker(secretsOfProcess());

function describeCall({ status, method, path, mockName, operation, response, duration, problem }: MockCall): string {
  const subject = operation
    ? `${mockName} ${operation}${response ? ` -> ${response}` : ''}`
    : `${method} ${masker.address(path)}`;
  const line = `${status ?? '---'} ${subject} (${formatDuration(duration)})`;
  return problem ? `${line}: ${masker.address(problem).replace(/\s+/g, ' ')}` : line;
}

async function startStandalone(
  source: string,
  flags: Flags,
  settings: Partial<MockFile>,
  onCall?: (call: MockCall) => void,
): Promise<RunningMocks> {
  const manager = new ServiceManager(onCall);
  for (const mock of await standaloneMocks(source, flags, settings)) await manager.deploy(mock.file.name, mock);
  return manager;
}

async function standaloneMocks(source: string, flags: Flags, settings: Partial<MockFile>): Promise<Mock[]> {
  const limits = limitsFrom(flags);
  try {
    return [mockOfWsdl(await loadWsdl(source, flags), settings, limits)];
  } catch (error) {
    if (toErrorData(error).code !== 'not-wsdl') throw error;
    // The source may be a deployment descriptor. If it cannot be read as a file, the first error is thrown below.
    const bytes = await readUserFile(source, limits, 'definitionMegabytes').catch(() => undefined);
    if (!bytes || !isDescriptor(readDefinitionXml(decodeXmlBytes(bytes).text).root)) throw error;
    return deployedServicesIn(bytes, source).map((service) => mockOfDeployed(service, settings, limits));
  }
}

async function startWorkspace(
  source: string,
  flags: Flags,
  overrides: Partial<MockFile>,
  onCall?: (call: MockCall) => void,
): Promise<RunningMocks> {
  const { Workspace } = await import('../../workspace/workspace');
  const { scanWorkspace } = await import('../../workspace/scan');
  const { selectEnvironment } = await import('../../runner/select');
  const { startMocks } = await import('../../mock/workspace-mocks');
  const { groovyFrom } = await import('./groovy-flags');
  const workspace = await Workspace.open(source);
  const onProblem = (problem: ErrorData): void => warn(`lather: ${describePlace(problem)}: ${problem.message}`);

  const mocks = await startMocks(workspace, {
    environment: flags.env && selectEnvironment((await scanWorkspace(workspace)).entries, flags.env),
    limits: namedLimits(flags),
    overrides,
    groovy: groovyFrom(flags),
    onCall,
    onProblem,
    onChange: (id, problem) => {
      const deployment = mocks.deployments().find((each) => each.id === id);
      if (problem) onProblem({ file: id, ...problem });
      else warn(deployment ? `${deployment.name} is running at ${deployment.url}` : `${id} is not deployed.`);
    },
  });
  if (mocks.deployments().length > 0) return mocks;
  await mocks.close();
  throw new LatherError(
    'not-found',
    `${workspace.root} has no mock that is enabled.`,
    'Choose "Serve a mock" in a service\'s menu, or give lather mock a WSDL.',
  );
}
