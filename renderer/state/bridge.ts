import { create } from 'zustand';
import type { BridgeRow, RunningBridge } from '#shared/contract/bridge';
import type { ErrorData } from '#shared/errors';
import type { BridgeSettings } from '#shared/workspace/session';
import { useTabs } from './tabs';
import { toolTab } from './tab-kinds';

export const bridgeTab = toolTab('bridge');

interface BridgeState {
  /** Absent until the user changes a setting. Until then, the settings saved with the tab apply. */
  settings?: BridgeSettings;
  running?: RunningBridge;
  /** It is starting or stopping. */
  busy: boolean;
  /** Why it could not start, go on, or take a change. */
  error?: ErrorData;
  /** Latest first. */
  rows: readonly BridgeRow[];
  /** The number of the row that the user chose. Until then the latest is shown. */
  chosen?: number;
}

export const useBridge = create<BridgeState>(() => ({ busy: false, rows: [] }));

const blank: BridgeSettings = { target: '', port: '', repairs: [] };

export function bridgeSettings(): BridgeSettings {
  return useBridge.getState().settings ?? useTabs.getState().tabs.find(({ id }) => id === bridgeTab)?.bridge ?? blank;
}

export const useBridgeSettings = (): BridgeSettings => useBridge(bridgeSettings);
