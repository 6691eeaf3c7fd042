import { _electron, type ElectronApplication, type Page } from '@playwright/test';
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
