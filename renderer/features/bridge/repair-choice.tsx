import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useCall } from '../../state/use-call';
import { Button, Checkbox } from '../../ui/controls';
import { Modal, showDialog, type Close } from '../../ui/dialogs';
import { Pending } from '../../ui/states';
import { changeSettings } from '../../actions/bridge';
import { bridgeSettings, useBridgeSettings } from '../../state/bridge';

function setRepair(rule: string, on: boolean): Promise<void> {
  const others = bridgeSettings().repairs.filter((each) => each !== rule);
  return changeSettings({ repairs: on ? [...others, rule] : others });
}

/**
 * "all" is a separate option and does not tick the others, because a repair that is chosen by name may change more than
 * it does under "all".
 */
const allRepairs = { name: 'all', repair: 'Makes every repair below, wherever a message needs it' };

function RepairDialog({ close }: { close: Close }): ReactNode {
  const { repairs } = useBridgeSettings();
  const { value: rules, error } = useCall('doctor.rules', {});
  return (
    <Modal title="Repairs" size="wide" close={close} submit={{ label: 'Done', run: () => close() }}>
      {!rules ? (
        <Pending error={error} />
      ) : (
        [allRepairs, ...rules.filter(({ repair }) => repair)].map(({ name, repair }) => (
          <div key={name} className="repair-option">
            <Checkbox checked={repairs.includes(name)} onChange={(on) => setRepair(name, on)}>
              <span className="mono">{name}</span>
            </Checkbox>
            <span className="dim">{repair}</span>
          </div>
        ))
      )}
    </Modal>
  );
}

export function RepairChoice(): ReactNode {
  const { repairs } = useBridgeSettings();
  return (
    <div className="line wrap" role="group" aria-label="Repairs" style={{ minHeight: 24 }}>
      <span className="dim bridge-label">Repairs</span>
      {repairs.length === 0 && <span>None. Messages pass as they are.</span>}
      {repairs.map((rule) => (
        <Button
          key={rule}
          className="mono repair-chip"
          aria-label={`Turn off ${rule}`}
          onClick={() => setRepair(rule, false)}
        >
          {rule} <X className="dim" />
        </Button>
      ))}
      <Button look="link" onClick={() => showDialog((close) => <RepairDialog close={close} />)}>
        Choose…
      </Button>
    </div>
  );
}
