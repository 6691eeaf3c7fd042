import { useState, type ReactNode } from 'react';
import { listOf, plural } from '#shared/text';
import { serviceId } from '#shared/workspace/ids';
import { call } from '../../state/connection';
import { useCall } from '../../state/use-call';
import { Checkbox, Chip, Section } from '../../ui/controls';
import { Modal, showDialog, type Close } from '../../ui/dialogs';
import { Pending } from '../../ui/states';
import { notify } from '../../ui/toasts';
import { SourceFields, SourceOutcome } from '../proxy-wizard/source-step';
import { useSource } from '../proxy-wizard/use-source';
import { fileAt, saveChangedSettings } from '../../state/documents';
import { refresh } from '../../state/refresh';

const maxChanges = 300;

function UpdateDialog({ service, close }: { service: string; close: Close }): ReactNode {
  const source = useSource(fileAt('service', serviceId(service))?.source, service);
  const [carry, setCarry] = useState<string[]>([]);
  const token = source.preview?.kind === 'wsdl' && !source.preview.unusable ? source.preview.token : undefined;
  const { value, error, stale } = useCall('service.compare', token ? { service, token } : undefined);
  const changes = value?.changes.toSorted((a, b) => Number(b.breaking) - Number(a.breaking)) ?? [];
  const breaking = changes.filter((change) => change.breaking).length;

  const update = async (): Promise<void> => {
    await saveChangedSettings();
    await call('service.update', { service, token: token ?? '', source: source.remembered, carry });
    await refresh();
    close();
    notify(`The definition is updated${carry.length > 0 ? `, and ${plural(carry.length, 'request')} rewritten` : ''}.`);
  };
  return (
    <Modal
      title="Update the definition"
      size="tall"
      close={close}
      submit={{ label: 'Update', run: update, disabled: !value || stale }}
      footer={<span className="grow dim">Nothing changes until you press Update.</span>}
    >
      <SourceFields source={source} />
      <SourceOutcome source={source} explained />
      {token &&
        (!value || stale ? (
          <Pending error={error} />
        ) : (
          <>
            {value.affected.length > 0 && (
              <Section
                title="Saved requests that it affects"
                hint="Tick a request to carry its values into the new shape. Its comments and layout are then lost. The others stay as they are."
              >
                {value.affected.map(({ id, name, obstacle, misfits }) =>
                  obstacle ? (
                    <p key={id}>
                      {name} <span className="dim">{obstacle}</span>
                    </p>
                  ) : (
                    <Checkbox
                      key={id}
                      checked={carry.includes(id)}
                      onChange={(on) => setCarry(on ? [...carry, id] : carry.filter((each) => each !== id))}
                    >
                      <span>
                        {name}{' '}
                        <span className={misfits.length > 0 ? 'warning' : 'dim'}>
                          {misfits.length > 0 ? `${listOf(misfits, 'and', 4)}.` : 'All its values fit.'}
                        </span>
                      </span>
                    </Checkbox>
                  ),
                )}
              </Section>
            )}
            <Section
              title={
                changes.length === 0
                  ? 'Nothing that a client can see has changed'
                  : `${plural(changes.length, 'change')}, ${breaking} breaking`
              }
            >
              {changes.slice(0, maxChanges).map((change, index) => (
                <p key={index} className="prose">
                  <Chip tone={change.breaking ? 'error' : ''}>{change.breaking ? 'breaking' : 'compatible'}</Chip>{' '}
                  <strong>{change.operation}</strong> {change.message}
                </p>
              ))}
              {changes.length > maxChanges && <p className="dim">And {changes.length - maxChanges} more.</p>}
            </Section>
          </>
        ))}
    </Modal>
  );
}

export const showUpdate = (service: string): Promise<undefined> =>
  showDialog((close) => <UpdateDialog service={service} close={close} />);
