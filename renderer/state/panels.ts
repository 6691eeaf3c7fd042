import { create } from 'zustand';

export const panelIds = ['requests', 'services', 'find', 'runs', 'history', 'variables', 'mocks'] as const;
export type PanelId = (typeof panelIds)[number];

/** The one panel that the sidebar shows. */
export const usePanel = create<{ panel: PanelId; isHidden: boolean }>(() => ({ panel: 'requests', isHidden: false }));

export function showPanel(panel: PanelId): void {
  usePanel.setState({ panel, isHidden: false });
}

/** For when something new belongs in a panel. A sidebar that the user has hidden stays hidden. */
export function turnToPanel(panel: PanelId): void {
  usePanel.setState({ panel });
}

export function toggleSidebar(): void {
  usePanel.setState(({ isHidden }) => ({ isHidden: !isHidden }));
}
