import './mocks.css';
import type { ReactNode } from 'react';
import type { MockFile } from '#shared/workspace/mock';
import type { Tab } from '#shared/workspace/session';
import { changeTab } from '../../state/tabs';
import { Button } from '../../ui/controls';
import { Panes } from '../../ui/panes';
import { ErrorText } from '../../ui/states';
import { copyText } from '../../ui/toasts';
import { VariablesEditor } from '../environments/variables-editor';
import { edit } from '../../state/documents';
import { CallLog } from './call-log';
import { MockSettings } from './mock-settings';
import { Operations } from './operations';
import { Address, DeployButton, Unconverted } from './parts';
import { useDeployment, useMocks } from './store';

export function MockTab({ tab: { id, pane, inspectorPane }, mock }: { tab: Tab; mock: MockFile }): ReactNode {
  const deployment = useDeployment(id);
  const count = useMocks(({ calls }) => calls.filter((call) => call.mock === id).length);
  const wsdl = deployment?.wsdl;
  return (
    <>
      <div className="toolbar line" style={{ height: 48 }}>
        <h2 className="cut">{mock.name}</h2>
        <div className="grow line" role="status" aria-label="Deployment">
          {deployment ? (
            <>
              <span className="dot ok" />
              <Address url={deployment.url} />
            </>
          ) : (
            <span className="dim">Not deployed</span>
          )}
        </div>
        {wsdl && (
          <Button title={wsdl} onClick={() => copyText(wsdl)}>
            Copy the WSDL's address
          </Button>
        )}
        <DeployButton id={id} name={mock.name} primary />
      </div>
      {deployment?.problem && (
        <div className="banner" role="alert">
          <ErrorText error={{ ...deployment.problem, hint: 'The last edit has not taken effect.' }} />
        </div>
      )}
      <Unconverted items={mock.unconverted} onDismiss={() => edit<'mock'>(id, { unconverted: undefined })} />
      <Panes
        label="Parts of the mock"
        value={inspectorPane}
        onChange={(chosen) => changeTab(id, { inspectorPane: chosen })}
        panes={[
          { id: 'responses', label: 'Responses', content: <Operations id={id} mock={mock} place={pane} /> },
          { id: 'calls', label: 'Calls', count, content: <CallLog mock={id} /> },
          {
            id: 'variables',
            label: 'Variables',
            count: Object.keys(mock.variables ?? {}).length,
            content: <VariablesEditor id={id} holder={mock} />,
          },
          { id: 'settings', label: 'Settings', content: <MockSettings id={id} mock={mock} /> },
        ]}
      />
    </>
  );
}
