import { ChevronDown, X } from 'lucide-react';
import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { closeTab, closeTabs, reopenTab } from '../actions/close-tabs';
import { hasOwnEdits, useDocuments } from '../state/documents';
import { keepTab, moveTab, openTab, stepTab, useTabs } from '../state/tabs';
import { useWorkspace } from '../state/workspace';
import { IconButton } from '../ui/controls';
import { showMenu, type MenuEntry } from '../ui/menu';
import { attempt } from '../ui/toasts';
import { labelsOf, type TabLabel } from './tab-labels';

const middleButton = 1;
const dragType = 'application/x-lather-tab';
const openIds = (): string[] => useTabs.getState().tabs.map((tab) => tab.id);
const reopenEntry: MenuEntry = { label: 'Reopen the last closed tab', run: reopenTab };

function TabButton({ label: { id, name, icon, detail, fullName } }: { label: TabLabel }): ReactNode {
  const active = useTabs((state) => state.active === id);
  const isPreview = useTabs((state) => state.preview === id);
  const dirty = useDocuments(({ documents }) => {
    const document = documents[id];
    return document?.kind === 'request' && hasOwnEdits(document);
  });
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const tab = element.current;
    if (!active || !tab?.parentElement) return undefined;
    if (tab.parentElement.contains(document.activeElement)) tab.focus();
    // This fires at once, and again when the window or the sidebar changes the strip's width.
    const observer = new ResizeObserver(() => tab.scrollIntoView({ block: 'nearest', inline: 'nearest' }));
    observer.observe(tab.parentElement);
    return () => observer.disconnect();
  }, [active]);

  const onKeyDown = ({ key, altKey }: KeyboardEvent): void => {
    if (key === 'Delete') attempt(() => closeTab(id));
    if (key === 'Enter') keepTab(id);
    if (key !== 'ArrowRight' && key !== 'ArrowLeft') return;
    const by = key === 'ArrowRight' ? 1 : -1;
    const neighbour = openIds()[openIds().indexOf(id) + by];
    if (!altKey) stepTab(by);
    else if (neighbour) moveTab(id, neighbour);
  };
  const menu = [
    isPreview && { label: 'Keep it open', run: () => keepTab(id) },
    { label: 'Close', run: () => closeTab(id) },
    { label: 'Close the others', run: () => closeTabs(openIds().filter((each) => each !== id)) },
    { label: 'Close all', run: () => closeTabs(openIds()) },
    reopenEntry,
  ];
  const spoken = detail ? `${name}, ${detail}` : name;
  return (
    <div
      ref={element}
      className={`tab line ${isPreview ? 'is-preview' : ''}`}
      role="tab"
      title={fullName}
      aria-label={dirty ? `${spoken} (unsaved)` : spoken}
      aria-selected={active}
      tabIndex={active ? 0 : -1}
      draggable
      onDragStart={({ dataTransfer }) => dataTransfer.setData(dragType, id)}
      onDragOver={(event) => {
        if (event.dataTransfer.types.includes(dragType)) event.preventDefault();
      }}
      onDrop={({ dataTransfer }) => moveTab(dataTransfer.getData(dragType), id)}
      onClick={() => openTab(id)}
      onDoubleClick={() => keepTab(id)}
      onAuxClick={({ button }) => {
        if (button === middleButton) attempt(() => closeTab(id));
      }}
      onKeyDown={onKeyDown}
      onContextMenu={(event) => showMenu(event, menu)}
    >
      {icon}
      <span className="cut">{name}</span>
      {detail && <span className="cut dim">{detail}</span>}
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
  // The labels come from these two, and are drawn again only when a name or an operation changes.
  useWorkspace((state) => state.byId);
  useDocuments(() =>
    labelsOf(openIds())
      .map(({ fullName }) => fullName)
      .join(),
  );
  if (tabs.length === 0) return null;
  const labels = labelsOf(tabs.map(({ id }) => id));
  const list = labels.map(({ id, name, detail }) => ({
    label: name,
    detail,
    checked: id === active,
    run: () => openTab(id),
  }));
  return (
    <div className="tab-bar">
      <div
        className="tab-strip"
        role="tablist"
        aria-label="Open tabs"
        onWheel={({ currentTarget, deltaY }) => currentTarget.scrollBy(deltaY, 0)}
      >
        {labels.map((label) => (
          <TabButton key={label.id} label={label} />
        ))}
      </div>
      <IconButton
        icon={ChevronDown}
        label="All open tabs"
        aria-haspopup="menu"
        onClick={(event) => showMenu(event, [...list, 'separator', reopenEntry])}
      />
    </div>
  );
}
