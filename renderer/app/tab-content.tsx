import { useEffect, type ReactNode } from 'react';
import type { Tab } from '#shared/workspace/session';
import { stepKindOf } from '#shared/workspace/step';
import { BridgeTab } from '../features/bridge/bridge-tab';
import { DoctorTab } from '../features/doctor/doctor-tab';
import { EnvironmentTab } from '../features/environments/variables-editor';
import { CompareTab } from '../features/history/compare-tab';
import { HistoryTab } from '../features/history/history-tab';
import { MockTab } from '../features/mocks/mock-tab';
import { ServiceManager } from '../features/mocks/service-manager';
import { ProblemsTab } from '../features/problems/problems-tab';
import { RequestTab } from '../features/request/request-tab';
import { RunnerTab } from '../features/runner/runner-tab';
import { ScriptTab } from '../features/runner/script-tab';
import { SettingsTab } from '../features/settings/settings-tab';
import { AllowFile } from '../parts/allow-file';
import { ClashBanner } from '../features/workspace/clash-banner';
import { loadDocument, useDocuments, type OpenDocument } from '../state/documents';
import { refresh } from '../state/refresh';
import { useWorkspace } from '../state/workspace';
import { Boundary, Busy, Failed } from '../ui/states';
import { useTabs } from '../state/tabs';
import { Welcome } from './welcome';
import { viewOf } from '../state/tab-kinds';
import { EnvironmentsTab } from '../features/environments/grid-tab';
import { HttpTab } from '../features/request/http-tab';
import { StepTab } from '../features/steps/step-tab';
import { omitsEnvelope } from '#shared/workspace/format';

function editorFor(tab: Tab, document: OpenDocument): ReactNode {
  switch (document.kind) {
    case 'request':
      if (document.content.kind === 'http')
        return <HttpTab tab={tab} documentKey={document.key} request={document.content} />;
      if (omitsEnvelope(document.content)) return <StepTab tab={tab} request={document.content} />;
      if (stepKindOf(document.content) !== 'soap') return <ScriptTab tab={tab} request={document.content} />;
      return <RequestTab tab={tab} documentKey={document.key} request={document.content} />;
    case 'environment':
      return <EnvironmentTab id={tab.id} environment={document.content} />;
    case 'mock':
      return <MockTab tab={tab} mock={document.content} />;
    default:
      return <SettingsTab tab={tab} file={document} />;
  }
}

function FileTab({ tab }: { tab: Tab }): ReactNode {
  const document = useDocuments((state) => state.documents[tab.id]);
  const failure = useDocuments((state) => state.failures[tab.id]);
  const entry = useWorkspace((state) => state.byId.get(tab.id));
  const loaded = document !== undefined;
  useEffect(() => {
    if (loaded || !entry) return;
    // loadDocument stores its failure, which is shown below.
    loadDocument(entry.id).catch(() => undefined);
  }, [loaded, entry]);

  if (!document) {
    if (!failure) return <Busy />;
    return (
      <Failed error={failure}>
        <AllowFile error={failure} onAllowed={refresh} />
      </Failed>
    );
  }
  return (
    <Boundary key={document.key}>
      <ClashBanner id={tab.id} document={document} />
      {editorFor(tab, document)}
    </Boundary>
  );
}

export function TabContent(): ReactNode {
  const tab = useTabs(({ tabs, active }) => tabs.find(({ id }) => id === active));
  if (!tab) return <Welcome />;
  const view = viewOf(tab.id);
  switch (view.kind) {
    case 'file':
      return <FileTab tab={tab} />;
    case 'compare':
      return <CompareTab key={tab.id} left={view.left} right={view.right} />;
    case 'bridge':
      return <BridgeTab />;
    case 'doctor':
      return <DoctorTab />;
    case 'environments':
      return <EnvironmentsTab />;
    case 'history':
      return <HistoryTab />;
    case 'mocks':
      return <ServiceManager />;
    case 'problems':
      return <ProblemsTab />;
    case 'runner':
      return <RunnerTab tab={tab} />;
  }
}
