import './shell.css';
import type { DragEvent, ReactNode } from 'react';
import { importDropped } from '../features/transfer/import-dialog';
import { usePanel } from '../state/panels';
import { useWorkspace } from '../state/workspace';
import { Dialogs, isDialogOpen } from '../ui/dialogs';
import { Menu } from '../ui/menu';
import { Split } from '../ui/panes';
import { Boundary, Pending } from '../ui/states';
import { attempt, Toasts } from '../ui/toasts';
import { CurrentPanel, Rail } from './rail';
import { StatusBar } from './status-bar';
import { TabContent } from './tab-content';
import { TabStrip } from './tab-strip';
import { TitleBar } from './title-bar';
import { ManualQuestion } from '../features/runner/manual-question';

function onDragOver(event: DragEvent): void {
  if (event.dataTransfer.types.includes('Files')) event.preventDefault();
}

/** Imports a dropped file. By default the browser would replace the page with it. */
function onDrop(event: DragEvent): void {
  const [file] = event.dataTransfer.files;
  if (!file) return;
  event.preventDefault();
  if (!isDialogOpen()) attempt(() => importDropped(file));
}

export function Shell(): ReactNode {
  const root = useWorkspace((state) => state.root);
  const failure = useWorkspace((state) => state.failure);
  const disconnected = useWorkspace((state) => state.disconnected);
  const isSidebarHidden = usePanel((state) => state.isHidden);
  return (
    <div className="fill" onDragOver={onDragOver} onDrop={onDrop}>
      {disconnected && (
        <p className="banner error" role="alert">
          This page is no longer connected: Lather has stopped, or is open in another tab. Reload the page to connect
          again.
        </p>
      )}
      {root ? (
        <>
          <TitleBar />
          <div className="workbench">
            <Rail />
            <Split
              id="sidebar"
              firstSize={window.innerWidth < 1280 ? 240 : 264}
              leastFirstSize={232}
              hideFirst={isSidebarHidden}
            >
              <Boundary key={root}>
                <CurrentPanel />
              </Boundary>
              <main className="fill" key={root}>
                <ManualQuestion />
                <TabStrip />
                <TabContent />
              </main>
            </Split>
          </div>
          <StatusBar />
        </>
      ) : (
        <Pending error={failure} />
      )}
      <Dialogs />
      <Menu />
      <Toasts />
    </div>
  );
}
