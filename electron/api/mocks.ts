import type { Handlers } from '#shared/contract/method';
import type { LoggedMessage, mockEditingMethods, mockMethods } from '#shared/contract/mocks';
import { LatherError, toErrorData } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import { readUserFile } from '../base/read-file';
import { credentialsInHeaders, credentialsOfClient } from '../secrets/found';
import { Masker } from '../secrets/masker';
import { secretsOfProcess } from '../secrets/variables';
import type { WorkspaceMocks } from '../mock/workspace-mocks';
import type { WorkerContext } from './worker/context';
import { stopForConsent } from './groovy-consent';

const eventMilliseconds = 200;

/** The thread ends when the workspace closes, so it only ever holds the mocks of one workspace. */
let running: Promise<WorkspaceMocks> | undefined;

async function start({ workspace, emit, state }: WorkerContext): Promise<WorkspaceMocks> {
  const { WorkspaceMocks } = await import('../mock/workspace-mocks');
  let timer: NodeJS.Timeout | undefined;
  const changed = (): void => {
    timer ??= setTimeout(() => {
      timer = undefined;
      emit({ type: 'mocks-changed' });
    }, eventMilliseconds);
  };
  return new WorkspaceMocks(workspace, { onCall: changed, onChange: changed, groovy: { dataHome: state.home } });
}

async function mocksFor(context: WorkerContext): Promise<WorkspaceMocks> {
  running ??= start(context);
  const mocks = await running;
  mocks.options.environment = context.state.environment;
  return mocks;
}

/** Lather itself may have been the client, and have sent a secret. */
const maskerFor = ({ state }: WorkerContext): Masker =>
  new Masker([...state.secrets.map(({ value }) => value), ...secretsOfProcess()]);

export const mockHandlers: Handlers<typeof mockMethods, WorkerContext> = {
  'mocks.deploy': async ({ id, anyPort, stopForGroovy }, context) => {
    if (stopForGroovy) {
      const { content } = await context.workspace.read('mock', id);
      // A mock that is left out of "all mocks" still runs when it is deployed by itself.
      await stopForConsent({ ...content, enabled: true }, (await context.surroundings()).variables, context);
    }
    const mocks = await mocksFor(context);
    return mocks.deploy(id).catch((error: unknown) => {
      const { code, message } = toErrorData(error);
      // Only a failure to listen on the port has the code `usage`.
      if (code !== 'usage') throw error;
      if (anyPort) return mocks.deploy(id, { port: 0 });
      throw new LatherError(code, message, "Choose another port or interface in the mock's settings.");
    });
  },
  'mocks.undeploy': async ({ id }, context) => (await mocksFor(context)).undeploy(id),
  'mocks.status': async (_input, context) => {
    const mocks = await mocksFor(context);
    const masker = maskerFor(context);
    await mocks.refresh();
    const calls = mocks.manager.log.calls().map((call) => ({
      ...call,
      path: masker.address(call.path),
      problem: call.problem && masker.address(call.problem),
    }));
    return { deployments: mocks.deployments(), calls };
  },
  'mocks.call': async ({ call }, context) => {
    const details = (await mocksFor(context)).manager.log.details(call);
    if (!details) throw new LatherError('not-found', 'This call has left the log.', 'The last 500 are kept.');
    const { request, response } = details;
    const sent = credentialsOfClient('', request.headers, request.text);
    const masker = maskerFor(context).and([...sent, ...credentialsInHeaders(response.headers)]);
    const masked = ({ headers, text, cut }: LoggedMessage): LoggedMessage => ({
      cut,
      headers: masker.headers(headers),
      text: masker.xml(text),
    });
    return {
      request: masked(request),
      response: masked(response),
      failedScript: details.failedScript,
      log: details.log.map((line) => masker.quote(line)),
      findings: details.findings.map((finding) => ({ ...finding, message: masker.text(finding.message) })),
    };
  },
  'mocks.clearLog': async (_input, context) => (await mocksFor(context)).manager.log.clear(),
};

export const mockEditingHandlers: Handlers<typeof mockEditingMethods, WorkerContext> = {
  'mocks.samples': async ({ id, operation, binding }, { workspace }) => {
    const [{ loadMock }, { samplesOf }] = await Promise.all([import('../mock/load-mock'), import('../mock/samples')]);
    return samplesOf(await loadMock(workspace, (await workspace.read('mock', id)).content), operation, binding);
  },
  'mocks.addDescriptor': async ({ file }, { workspace }) => {
    const { deployedServicesIn } = await import('../mock/lone-mocks');
    const { addDeployedService } = await import('../mock/add-descriptor');
    const ids = [];
    for (const service of deployedServicesIn(await readUserFile(file, defaultLimits, 'definitionMegabytes'), file))
      ids.push(await addDeployedService(workspace, service));
    return ids;
  },
};
