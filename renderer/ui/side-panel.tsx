import './side-panel.css';
import type { ReactNode } from 'react';

interface SidePanelProps {
  title: string;
  /** Icon buttons, at the end of the heading. */
  actions?: ReactNode;
  children: ReactNode;
}

/** The frame of a panel in the sidebar. */
export function SidePanel({ title, actions, children }: SidePanelProps): ReactNode {
  return (
    <nav className="sidebar fill" aria-label={title}>
      <div className="sidebar-head line">
        <h2 className="grow cut">{title}</h2>
        {actions}
      </div>
      {children}
    </nav>
  );
}
