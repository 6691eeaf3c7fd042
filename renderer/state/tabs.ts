import { create } from 'zustand';
import type { Tab } from '#shared/workspace/session';

export const useTabs = create<{ tabs: Tab[]; active?: string }>(() => ({ tabs: [] }));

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
