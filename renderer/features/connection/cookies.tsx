import { useState, type ReactNode } from 'react';
import { call } from '../../state/connection';
import { useCall } from '../../state/use-call';
import { Button } from '../../ui/controls';
import { Modal, showDialog, type Close } from '../../ui/dialogs';
import { Empty, Pending } from '../../ui/states';

function CookiesDialog({ close }: { close: Close }): ReactNode {
  const [stamp, setStamp] = useState(0);
  const { value: cookies, error } = useCall('cookies.list', {}, { stamp });
  const footer = (
    <>
      <span className="grow dim">Each environment has a jar of its own.</span>
      <Button disabled={!cookies?.length} onClick={() => call('cookies.clear', {}).then(() => setStamp(stamp + 1))}>
        Clear
      </Button>
    </>
  );
  return (
    <Modal title="Cookies" size="wide" close={close} footer={footer}>
      {!cookies ? (
        <Pending error={error} />
      ) : cookies.length === 0 ? (
        <Empty title="No cookies">Those that services set are kept here and sent back to them.</Empty>
      ) : (
        <table className="grid">
          <thead>
            <tr>
              <th>Name</th>
              <th>Value</th>
              <th>For</th>
              <th>Until</th>
            </tr>
          </thead>
          <tbody>
            {cookies.map(({ name, value, domain, path, expires }, index) => (
              <tr key={index}>
                <td className="mono">{name}</td>
                <td className="mono">{value}</td>
                <td className="mono">
                  {domain}
                  {path}
                </td>
                <td>{expires ? new Date(expires).toLocaleString() : 'Cleared'}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Modal>
  );
}

export const showCookies = (): Promise<undefined> => showDialog((close) => <CookiesDialog close={close} />);
