import { create } from 'zustand';
import type { AppInfo, Preferences } from '#shared/contract/app';
import { call } from './connection';

export const useApp = create<AppInfo & { dark: boolean }>(() => ({
  version: '',
  native: false,
  preferences: {},
  dark: false,
}));

const systemDark = matchMedia('(prefers-color-scheme: dark)');

function apply(changes: Partial<AppInfo> = {}): void {
  const { theme = 'system' } = changes.preferences ?? useApp.getState().preferences;
  const dark = theme === 'system' ? systemDark.matches : theme === 'dark';
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  useApp.setState({ ...changes, dark });
}

systemDark.addEventListener('change', () => apply());

export async function loadPreferences(): Promise<AppInfo> {
  const info = await call('app.info', {});
  apply(info);
  return info;
}

export async function prefer(changes: Preferences): Promise<void> {
  apply({ preferences: { ...useApp.getState().preferences, ...changes } });
  await call('app.prefer', { changes });
}
