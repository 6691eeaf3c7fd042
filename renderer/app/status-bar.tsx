import type { ReactNode } from 'react';
import { stepKindOf } from '#shared/workspace/step';
import { BridgeStatus } from '../features/bridge/bridge-state';
import { describeProxy } from '../features/connection/describe';
import { ProblemsStatus } from '../features/problems/problems-tab';
import { useResponse } from '../actions/send';
import { RunStatus } from '../features/runner/run-status';
import { hasOwnEdits, isDirty, useDocuments, type OpenDocument } from '../state/documents';
import { useWorkspace } from '../state/workspace';
import { useEffective } from '../state/targets';
import { useTabs } from '../state/tabs';

function describeSaveState(document: OpenDocument): string {
  if (document.saveError) return 'Not saved';
  if (!isDirty(document)) return 'Saved';
  if (!hasOwnEdits(document)) return 'Not in a collection';
  return document.kind === 'request' ? 'Unsaved' : 'Saving…';
}

export function StatusBar(): ReactNode {
  const active = useTabs((state) => state.active) ?? '';
  const root = useWorkspace((state) => state.root);
  const document = useDocuments((state) => state.documents[active]);
  const isSoapRequest = document?.kind === 'request' && stepKindOf(document.content) === 'soap';
  const { style, settings, tls } = useEffective(isSoapRequest ? active : undefined) ?? {};
  const { summary } = useResponse(document?.key);
  const saved = document && describeSaveState(document);
  return (
    <footer className="status-bar line">
      {saved && <span className={`fixed ${document.saveError ? 'error' : ''}`}>{saved}</span>}
      <ProblemsStatus />
      <RunStatus />
      <BridgeStatus />
      {settings && <span className="fixed">Proxy: {describeProxy(settings.proxy)}</span>}
      {Boolean(tls?.unverified?.length) && (
        <span className="cut warning">Unverified TLS: {tls?.unverified?.join(', ')}</span>
      )}
      {Boolean(tls?.oldProtocols?.length) && (
        <span className="cut warning">Old TLS: {tls?.oldProtocols?.join(', ')}</span>
      )}
      <span className="grow cut" title={root}>
        {root}
      </span>
      <span className="fixed">
        {[style && `SOAP ${style.soapVersion}`, style && `${style.style}/${style.use}`, summary?.charset]
          .filter(Boolean)
          .join(' · ')}
      </span>
    </footer>
  );
}
