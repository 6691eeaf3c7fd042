import type { Handlers } from '#shared/contract/method';
import type { sampleMethods } from '#shared/contract/samples';
import type { SampleServer } from '../samples/server';
import { sampleWorkspaceIn } from '../workspace/data-folder';
import type { WorkerContext } from './worker/context';

let running: Promise<SampleServer> | undefined;

export const sampleHandlers: Handlers<typeof sampleMethods, WorkerContext> = {
  'samples.start': async (_input, { state }) => {
    const { defaultSamplePort, startSamples } = await import('../samples/server');
    const { firstSampleRequest, writeSampleWorkspace } = await import('../samples/sample-workspace');
    // If another program has the usual port, any free one will do.
    running ??= startSamples(defaultSamplePort).catch(() => startSamples(0));
    const server = await running;
    const { root } = await writeSampleWorkspace(sampleWorkspaceIn(state.home), server);
    return { root, port: server.port, firstRequest: firstSampleRequest };
  },

  'samples.stop': async () => {
    const server = running;
    running = undefined;
    await (await server)?.close();
  },
};
