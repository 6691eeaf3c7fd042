import { create } from 'zustand';
import type { BridgeSettings } from '#shared/workspace/session';

export const bridgeTab = 'bridge:';

export const useBridge = create<{ settings?: BridgeSettings }>(() => ({}));
