import { X } from 'lucide-react';
import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { closeTab, closeTabs } from '../actions/close-tabs';
import { isDirty, useDocuments } from '../state/documents';
import { useWorkspace } from '../state/workspace';
import { showMenu } from '../ui/menu';
import { attempt } from '../ui/toasts';
import { openTab, stepTab, useTabs } from '../state/tabs';
import { viewOf, type TabView } from '../state/tab-kinds';

const titles: Record<Exclude<TabView['kind'], 'file'>, string> = {
  bridge: 'Bridge',
  doctor: 'Doctor',
  environments: 'Environments',
  history: 'History',
  compare: 'Comparison',
  runner: 'Runner',
  problems: 'Problems',
  mocks: 'Service manager',
};
const middleButton = 1;
const openIds = (): string[] => useTabs.getState().tabs.map((tab) => tab.id);

function TabButton({ id, active }: { id: string; active: boolean }): ReactNode {
  const listed = useWorkspace((state) => state.byId.get(id)?.name);
  const edited = useDocuments((state) => state.documents[id]?.content.name);
  const view = viewOf(id);
  const name = view.kind === 'file' ? (edited ?? listed ?? id) : titles[view.kind];
  const dirty = useDocuments(({ documents }) => {
    const document = documents[id];
    return document?.kind === 'request' && isDirty(document);
  });
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!active) return;
    element.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    if (element.current?.parentElement?.contains(document.activeElement)) element.current.focus();
  }, [active]);

  const onKeyDown = ({ key }: KeyboardEvent): void => {
    if (key === 'ArrowRight' || key === 'ArrowLeft') stepTab(key === 'ArrowRight' ? 1 : -1);
    if (key === 'Delete') attempt(() => closeTab(id));
  };
  const menu = [
    { label: 'Close', run: () => closeTab(id) },
    { label: 'Close the others', run: () => closeTabs(openIds().filter((each) => each !== id)) },
    { label: 'Close all', run: () => closeTabs(openIds()) },
  ];
  return (
    <div
      ref={element}
      className="tab line"
      role="tab"
      title={name}
      aria-label={dirty ? `${name} (unsaved)` : name}
      aria-selected={active}
      tabIndex={active ? 0 : -1}
      onClick={() => openTab(id)}
      onAuxClick={({ button }) => {
        if (button === middleButton) attempt(() => closeTab(id));
      }}
      onKeyDown={onKeyDown}
      onContextMenu={(event) => showMenu(event, menu)}
    >
      <span className="cut">{name}</span>
      <span
        className="tab-close"
        aria-hidden
        onClick={(event) => {
          event.stopPropagation();
          attempt(() => closeTab(id));
        }}
      >
        {dirty && <span className="dot" />}
        <X />
      </span>
    </div>
  );
}

export function TabStrip(): ReactNode {
  const { tabs, active } = useTabs();
  if (tabs.length === 0) return null;
  return (
    <div
      className="tab-strip"
      role="tablist"
      aria-label="Open tabs"
      onWheel={({ currentTarget, deltaY }) => currentTarget.scrollBy(deltaY, 0)}
    >
      {tabs.map(({ id }) => (
        <TabButton key={id} id={id} active={id === active} />
      ))}
    </div>
  );
}
