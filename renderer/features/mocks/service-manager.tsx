import './mocks.css';
import type { ReactNode } from 'react';
import type { Entry } from '#shared/contract/workspace';
import { plural } from '#shared/text';
import { inOrder } from '#shared/workspace/ids';
import { openTab } from '../../state/tabs';
import { Button } from '../../ui/controls';
import { Empty } from '../../ui/states';
import { useWorkspace } from '../../state/workspace';
import { CallLog } from './call-log';
import { deployDescriptor, newMock } from './deploying';
import { Address, DeployButton } from './parts';
import { useDeployment, useMocks } from './store';

function MockRow({ entry: { id, name, error } }: { entry: Entry }): ReactNode {
  const deployment = useDeployment(id);
  const problem = (error ?? deployment?.problem)?.message;
  const deployedTone = problem ? 'warning' : 'ok';
  return (
    <tr>
      <td>
        <span className="line">
          <span className={`dot ${deployment ? deployedTone : 'mock-stopped'}`} />
          <Button look="link" className="cut mock-name" onClick={() => openTab(id)}>
            {name}
          </Button>
        </span>
      </td>
      <td>
        {deployment ? <Address url={deployment.url} /> : !problem && <span className="dim">Not deployed</span>}
        {deployment?.targetObject && (
          <p className="cut dim">
            Target object <code>{deployment.targetObject}</code>
          </p>
        )}
        {problem && <p className="error">{problem}</p>}
      </td>
      <td className="dim">{deployment?.calls}</td>
      <td>{(deployment ?? !error) && <DeployButton id={id} name={name} />}</td>
    </tr>
  );
}

export function ServiceManager(): ReactNode {
  const mocks = useWorkspace((state) => state.entries)
    .filter(({ kind }) => kind === 'mock')
    .sort(inOrder);
  const deployed = useMocks((state) => state.deployments.length);
  return (
    <>
      <div className="toolbar line" style={{ height: 48 }}>
        <h2>All mocks</h2>
        <span className="grow cut dim">
          {mocks.length > 0 && `${deployed} of ${plural(mocks.length, 'mock')} deployed`}
        </span>
        <Button onClick={deployDescriptor}>Deploy a descriptor…</Button>
        <Button onClick={newMock}>New mock…</Button>
      </div>
      {mocks.length === 0 ? (
        <Empty title="No mocks yet">
          A mock answers in place of a service, from its WSDL or its deployment descriptor.
        </Empty>
      ) : (
        <>
          <div className="mock-table">
            <table className="grid" aria-label="Mocks">
              <thead>
                <tr>
                  <th style={{ width: '26%' }}>Mock</th>
                  <th>Address</th>
                  <th style={{ width: 56 }}>Calls</th>
                  <th style={{ width: 112 }} aria-label="Action" />
                </tr>
              </thead>
              <tbody>
                {mocks.map((entry) => (
                  <MockRow key={entry.id} entry={entry} />
                ))}
              </tbody>
            </table>
          </div>
          <CallLog />
        </>
      )}
    </>
  );
}
