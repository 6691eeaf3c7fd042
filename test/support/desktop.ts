import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { _electron, chromium, type ElectronApplication, type Page } from '@playwright/test';
import { WebSocket, WebSocketServer } from 'ws';
import { root } from './paths';

export interface Desktop {
  app: ElectronApplication;
  page: Page;
}

export const electronFlags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

export async function launchDesktop(
  home: string,
  args: string[] = [],
  env: Record<string, string> = {},
): Promise<Desktop> {
  const { ELECTRON_RUN_AS_NODE: _asNode, ...inherited } = process.env;
  const app = await _electron.launch({
    args: [...electronFlags, root, ...args],
    env: { ...inherited, LATHER_HOME: home, ...env },
    colorScheme: null,
  });
  return { app, page: await app.firstWindow() };
}

/** Attaches to an app's debugging port. Playwright first sets up downloads, which Electron 25 refuses, so a relay answers that. */
export async function attachTo(port: number): Promise<Page> {
  const { webSocketDebuggerUrl } = (await (await fetch(`http://127.0.0.1:${port}/json/version`)).json()) as Record<
    string,
    string
  >;
  const app = new WebSocket(webSocketDebuggerUrl);
  await once(app, 'open');
  const relay = new WebSocketServer({ host: '127.0.0.1', port: 0 }).on('connection', (client) => {
    app
      .on('message', (data) => client.send(data, { binary: false }))
      .on('close', () => (client.terminate(), relay.close()));
    client.on('message', (data: Buffer) => {
      const { id, method } = JSON.parse(data.toString());
      if (method === 'Browser.setDownloadBehavior') client.send(JSON.stringify({ id, result: {} }));
      else app.send(data, { binary: false });
    });
  });
  await once(relay, 'listening');
  const browser = await chromium.connectOverCDP(`ws://127.0.0.1:${(relay.address() as AddressInfo).port}`);
  return browser.contexts()[0].pages()[0];
}
