import { useState, type ReactNode } from 'react';
import { call } from '../../state/connection';
import { useCall } from '../../state/use-call';
import { Button } from '../../ui/controls';
import { Modal, showDialog, type Close } from '../../ui/dialogs';
import { Empty, Pending } from '../../ui/states';

function CookiesDialog({ close }: { close: Close }): ReactNode {
  const [stamp, setStamp] = useState(0);
  const { value: cookies, error } = useCall('cookies.list', {}, { stamp });
  const clear = async (): Promise<void> => {
    await call('cookies.clear', {});
    setStamp(stamp + 1);
  };
  const footer = (
    <>
      <span className="grow dim">Each environment has a jar of its own.</span>
      <Button disabled={!cookies?.length} onClick={clear}>
        Clear
      </Button>
    </>
  );
  const content = (): ReactNode => {
    if (!cookies) return <Pending error={error} />;
    if (cookies.length === 0)
      return <Empty title="No cookies">Those that services set are kept here and sent back to them.</Empty>;
    return (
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
    );
  };
  return (
    <Modal title="Cookies" size="wide" close={close} footer={footer}>
      {content()}
    </Modal>
  );
}

export const showCookies = (): Promise<undefined> => showDialog((close) => <CookiesDialog close={close} />);
