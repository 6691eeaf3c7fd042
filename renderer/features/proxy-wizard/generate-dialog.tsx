import type { ReactNode } from 'react';
import { serviceId, serviceOf } from '#shared/workspace/ids';
import { Modal, showDialog, type Close } from '../../ui/dialogs';
import { search } from '../../ui/search-dialog';
import { notify } from '../../ui/toasts';
import { saveChangedSettings } from '../../state/documents';
import { useWorkspace } from '../../state/workspace';
import { MappingOptions, useProxyDraft } from './mapping-options';
import { openWizard } from './wizard';

function GenerateDialog({ service, name, close }: { service: string; name: string; close: Close }): ReactNode {
  const draft = useProxyDraft({ service }, name);
  const write = async (): Promise<void> => {
    const done = await draft.write();
    if (!done) return;
    close();
    notify(done);
  };
  return (
    <Modal
      title={`Generate a client for ${name}`}
      size="huge"
      close={close}
      submit={{ label: 'Write to a folder…', run: write, disabled: !draft.preview }}
    >
      <MappingOptions draft={draft} />
    </Modal>
  );
}

export async function generateClient(service: string): Promise<void> {
  await saveChangedSettings();
  const name = useWorkspace.getState().byId.get(serviceId(service))?.name ?? service;
  await showDialog((close) => <GenerateDialog service={service} name={name} close={close} />);
}

export async function chooseAndGenerate(): Promise<void> {
  const services = useWorkspace.getState().entries.filter(({ kind, error }) => kind === 'service' && !error);
  const chosen = await search('Generate a client for', [
    ...services.map(({ id, name }) => ({ group: 'Services', label: name, value: () => generateClient(serviceOf(id)) })),
    { group: 'Another', label: 'Add a service…', value: () => openWizard() },
  ]);
  await chosen?.();
}
