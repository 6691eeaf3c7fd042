import { lazy, Suspense, type ReactNode } from 'react';
import { call } from '../../state/connection';
import { Button } from '../../ui/controls';
import { Modal, showDialog } from '../../ui/dialogs';
import { Busy } from '../../ui/states';
import { copyText } from '../../ui/toasts';

export async function copyDiagnostics(): Promise<void> {
  await copyText(await call('help.diagnostics', {}));
}

const copyButton = <Button onClick={copyDiagnostics}>Copy diagnostics</Button>;

export async function showAbout(): Promise<void> {
  const { versions, dataFolder, logFile } = await call('help.about', {});
  const rows = [...versions, ['Data folder', dataFolder], ['Log', logFile]];
  await showDialog((close) => (
    <Modal title="About Lather" close={close} footer={copyButton}>
      {rows.map(([name, value]) => (
        <p key={name} className="field">
          <span>{name}</span>
          <code className="prose">{value}</code>
        </p>
      ))}
      <p className="dim">Lather sends nothing about you or your work anywhere.</p>
    </Modal>
  ));
}

function scrollToEnd(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'end' });
}

export async function showLog(): Promise<void> {
  const log = await call('help.log', {});
  await showDialog((close) => (
    <Modal title="Log" size="huge" close={close} footer={copyButton}>
      {log === '' ? (
        <p className="dim">The log is empty. Lather writes to it only when something goes wrong inside it.</p>
      ) : (
        <pre ref={scrollToEnd} tabIndex={0} aria-label="Log entries">
          {log}
        </pre>
      )}
    </Modal>
  ));
}

const Manual = lazy(() => import('./manual'));

export function showManual(): Promise<undefined> {
  const content: ReactNode = (
    <Suspense fallback={<Busy />}>
      <Manual />
    </Suspense>
  );
  return showDialog((close) => (
    <Modal title="Manual" size="huge" close={close}>
      {content}
    </Modal>
  ));
}
