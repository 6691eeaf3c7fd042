import { CircleAlert, Info, LoaderCircle, TriangleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { describePlace, toErrorData, type ErrorData } from '#shared/errors';
import type { Finding, Severity } from '#shared/findings';

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="state stack">
      <h2>{title}</h2>
      {typeof children === 'string' ? <p className="dim">{children}</p> : children}
    </div>
  );
}

export function Spinner(): ReactNode {
  return <LoaderCircle className="spinner dim" />;
}

/** It shows only after a moment, so that quick work does not flicker. */
export function Busy({ text = 'Loading…', children }: { text?: string; children?: ReactNode }): ReactNode {
  return (
    <div className="state stack delayed" role="status">
      <p className="line dim">
        <Spinner /> {text}
      </p>
      {children}
    </div>
  );
}

export function SeverityIcon({ severity }: { severity: Severity }): ReactNode {
  const Icon = { error: CircleAlert, warning: TriangleAlert, info: Info }[severity];
  return <Icon className={severity === 'info' ? 'dim' : severity} role="img" aria-label={severity} />;
}

/** The cause, the place and the next step. */
export function ErrorText({ error }: { error: ErrorData }): ReactNode {
  const place = describePlace(error);
  return (
    <div className="problem">
      <SeverityIcon severity="error" />
      <div className="grow">
        <p>{error.message}</p>
        {place && <p className="mono dim">{place}</p>}
        {error.hint && <p className="dim">{error.hint}</p>}
      </div>
    </div>
  );
}

export function Failed({ error, children }: { error: ErrorData; children?: ReactNode }): ReactNode {
  return (
    <div className="page stack">
      <div className="card stack" role="alert">
        <ErrorText error={error} />
        {children}
      </div>
    </div>
  );
}

/** What stands in for an answer that has not come. */
export function Pending({ error }: { error: ErrorData | undefined }): ReactNode {
  return error ? <Failed error={error} /> : <Busy />;
}

export function FindingList({ findings, most = 100 }: { findings: readonly Finding[]; most?: number }): ReactNode {
  return (
    <ul className="stack">
      {findings.slice(0, most).map((finding, index) => (
        <li key={index} className="problem">
          <SeverityIcon severity={finding.severity} />
          <div className="grow">
            <p>{finding.message}</p>
            <p className="mono dim">{describePlace(finding)}</p>
          </div>
        </li>
      ))}
      {findings.length > most && <li className="dim">And {findings.length - most} more.</li>}
    </ul>
  );
}

/** A pane that fails to draw must not take the window, and its unsaved text, with it. */
export class Boundary extends Component<{ children: ReactNode }, { error?: ErrorData }> {
  override state: { error?: ErrorData } = {};

  static getDerivedStateFromError(error: unknown): { error: ErrorData } {
    return { error: toErrorData(error) };
  }

  override render(): ReactNode {
    return this.state.error ? <Failed error={this.state.error} /> : this.props.children;
  }
}
