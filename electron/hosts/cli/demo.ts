import { writeSampleWorkspace } from '../../samples/sample-workspace';
import { defaultSamplePort, startSamples } from '../../samples/server';
import { exitCodes, print, printJson } from './output';

export async function run(
  _operands: string[],
  flags: { port?: number; workspace?: string; json?: boolean },
): Promise<number> {
  const server = await startSamples(flags.port ?? defaultSamplePort);
  try {
    const workspace =
      flags.workspace === undefined ? undefined : (await writeSampleWorkspace(flags.workspace, server)).root;
    const services = Array.from(server.definitions.keys(), (name) => `${server.origin}/${name}`);
    if (flags.json) printJson({ url: server.origin, services, workspace });
    else {
      print([
        `The sample services are running at ${server.origin}`,
        ...services.map((service) => `  ${service}?wsdl`),
        ...(workspace ? [`The sample workspace is in ${workspace}`] : []),
        'Press Ctrl+C to stop.',
      ]);
    }
  } catch (error) {
    await server.close();
    throw error;
  }
  return exitCodes.success;
}
