import type { Server } from 'node:http';
import type { Deployment, MockCall } from '#shared/contract/mocks';
import { logWarning } from '#shared/log';
import { Queue } from '#shared/queue';
import { defaultMockPort } from '#shared/workspace/mock';
import { closeServer, createPatientServer, listenOnLoopback } from '../transport/listen';
import { CallLog } from './call-log';
import type { Mock } from './model';
import { Responder } from './responder';
import { publishes, pathOf, serve, wsdlTail, type Deployed } from './serve';

interface Listener {
  server: Server;
  host: string;
  /** The port that the mocks asked for, which may be 0. */
  requestedPort: number;
  port: number;
  deployed: Deployed[];
}

/** Deploys and undeploys mocks while the others go on answering. A port is open for as long as a mock is on it. */
export class ServiceManager {
  readonly log: CallLog;
  private listeners: Listener[] = [];
  private readonly queue = new Queue();

  constructor(onCall?: (call: MockCall) => void) {
    this.log = new CallLog(onCall);
  }

  /** Replaces the mock that has this id, with no gap. If that fails, the old mock goes on answering. */
  deploy(id: string, mock: Mock): Promise<Deployment> {
    return this.queue.run(async () => {
      const { host = '127.0.0.1', port = defaultMockPort, path } = mock.file;
      const listener = await this.listenerFor(id, host === 'localhost' ? '127.0.0.1' : host, port);
      const before = this.listeners.flatMap(({ deployed }) => deployed).find((each) => each.id === id);
      const deployed = { id, path: pathOf(path), responder: new Responder(mock), calls: before?.calls ?? 0 };
      const index = listener.deployed.findIndex((each) => each.id === id);
      if (index < 0) listener.deployed.push(deployed);
      else listener.deployed[index] = deployed;
      await this.remove(id, listener);
      return deploymentOf(deployed, listener);
    });
  }

  undeploy(id: string): Promise<void> {
    return this.queue.run(() => this.remove(id));
  }

  deployments(): Deployment[] {
    return this.listeners.flatMap((listener) => listener.deployed.map((each) => deploymentOf(each, listener)));
  }

  close(): Promise<void> {
    return this.queue.run(async () => {
      const { listeners } = this;
      this.listeners = [];
      await Promise.all(listeners.map(({ server }) => closeServer(server)));
    });
  }

  private async listenerFor(id: string, host: string, requestedPort: number): Promise<Listener> {
    const known = this.listeners.find(
      (each) => each.host === host && [each.requestedPort, each.port].includes(requestedPort),
    );
    if (known) return known;
    // A mock that moves to another interface would otherwise find its port taken by itself.
    if (this.listeners.some(({ port, deployed }) => port === requestedPort && deployed.every((each) => each.id === id)))
      await this.remove(id);
    const server = createPatientServer((request, response) => {
      serve(listener.deployed, this.log, request, response).catch((error: unknown) => {
        logWarning('A mock could not answer a request', error);
        response.destroy();
      });
    });
    const listener: Listener = {
      server,
      host,
      requestedPort,
      port: await listenOnLoopback(server, requestedPort, host),
      deployed: [],
    };
    this.listeners.push(listener);
    return listener;
  }

  private async remove(id: string, except?: Listener): Promise<void> {
    for (const listener of this.listeners)
      if (listener !== except) listener.deployed = listener.deployed.filter((each) => each.id !== id);
    const idle = this.listeners.filter(({ deployed }) => deployed.length === 0);
    this.listeners = this.listeners.filter((each) => !idle.includes(each));
    await Promise.all(idle.map(({ server }) => closeServer(server)));
  }
}

/** The host of an address that reaches a server which listens on `host`. */
function reachableHost(host: string): string {
  if (host === '0.0.0.0' || host === '::') return '127.0.0.1';
  return host.includes(':') ? `[${host}]` : host;
}

function deploymentOf(deployed: Deployed, { host, port, deployed: all }: Listener): Deployment {
  const { id, path, calls, responder } = deployed;
  const { file, definition } = responder.mock;
  const url = `http://${reachableHost(host)}:${port}${path}`;
  const neighbours = all.filter((each) => each.path.toLowerCase() === path.toLowerCase());
  const described = publishes(deployed)
    ? { wsdl: `${url}?wsdl${wsdlTail(deployed, neighbours)}` }
    : { targetObject: definition?.name };
  return { id, name: file.name, url, port, calls, ...described };
}
