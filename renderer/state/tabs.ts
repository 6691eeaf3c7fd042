import { create } from 'zustand';
import type { Tab } from '#shared/workspace/session';

interface TabsState {
  tabs: Tab[];
  active?: string;
  /** The tab that was opened only for a look. The next one that is opened so takes its place. */
  preview?: string;
}

export const useTabs = create<TabsState>(() => ({ tabs: [] }));

export function keepTab(id: string): void {
  if (useTabs.getState().preview === id) useTabs.setState({ preview: undefined });
}

/** Puts a tab in the place of another. */
export function moveTab(id: string, target: string): void {
  useTabs.setState(({ tabs }) => {
    const moved = tabs.filter((tab) => tab.id === id);
    const index = tabs.findIndex((tab) => tab.id === target);
    return { tabs: tabs.filter((tab) => tab.id !== id).toSpliced(index, 0, ...moved) };
  });
}

export function openTab(id: string, changes: Partial<Tab> = {}): void {
  useTabs.setState(({ tabs, active }) => {
    if (tabs.some((tab) => tab.id === id))
      return { active: id, tabs: tabs.map((tab) => (tab.id === id ? { ...tab, ...changes } : tab)) };
    const after = tabs.findIndex((tab) => tab.id === active) + 1;
    return { active: id, tabs: [...tabs.slice(0, after), { id, ...changes }, ...tabs.slice(after)] };
  });
}

export function changeTab(id: string, changes: Partial<Tab>): void {
  useTabs.setState(({ tabs }) => ({ tabs: tabs.map((tab) => (tab.id === id ? { ...tab, ...changes } : tab)) }));
}

export function removeTab(id: string): void {
  useTabs.setState(({ tabs, active }) => {
    const index = tabs.findIndex((tab) => tab.id === id);
    return {
      tabs: tabs.filter((tab) => tab.id !== id),
      active: active === id ? (tabs[index + 1] ?? tabs[index - 1])?.id : active,
    };
  });
}

export function renameTabs(rename: (id: string) => string): void {
  useTabs.setState(({ tabs, active }) => ({
    preview: undefined,
    tabs: tabs.map((tab) => ({ ...tab, id: rename(tab.id) })),
    active: active && rename(active),
  }));
}

export function stepTab(by: number): void {
  useTabs.setState(({ tabs, active }) => {
    const index = tabs.findIndex((tab) => tab.id === active);
    return { active: tabs.at((index + by) % tabs.length)?.id };
  });
}
