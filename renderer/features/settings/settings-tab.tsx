import { Pencil } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TypedFile } from '#shared/contract/workspace';
import { serviceOf } from '#shared/workspace/ids';
import type { Tab } from '#shared/workspace/session';
import { changeTab } from '../../state/tabs';
import { Button, IconButton } from '../../ui/controls';
import { Panes } from '../../ui/panes';
import { ChecksPane } from '../checks/checks-pane';
import { AuthPane } from '../connection/sections';
import { ContractView } from '../contract/contract-view';
import { VariablesEditor } from '../environments/variables-editor';
import { HeaderEditor } from '../header-editor/header-editor';
import { MappingEditor } from '../mappings/mapping-editor';
import { MethodList } from '../router/method-editor';
import { startRun } from '../runner/runs';
import { StepSettings } from '../runner/step-settings';
import { TableSettings } from '../runner/table-settings';
import { rename } from '../../actions/entries';
import { GroovySettingsPane } from './groovy-settings';
import { OptionsEditor } from './options-editor';
import { NotesPane } from '../../parts/notes-pane';
import { CapturesPane } from '../header-editor/captures';

const scopeNotes = {
  workspace: 'Workspace settings apply to every request.',
  service: 'Every request to this service inherits these.',
  folder: 'Every request in this folder inherits these.',
};

/** The tab of a workspace, a service or a folder, with the settings that its requests inherit. */
export function SettingsTab({
  tab: { id, pane },
  file,
}: {
  tab: Tab;
  file: Extract<TypedFile, { kind: keyof typeof scopeNotes }>;
}): ReactNode {
  const { content } = file;
  const router = file.kind === 'service' ? file.content.router : undefined;
  return (
    <Panes
      label="Settings"
      value={pane}
      onChange={(chosen) => changeTab(id, { pane: chosen })}
      extra={
        <>
          <span className="dim cut pane-note">{scopeNotes[file.kind]}</span>
          <IconButton icon={Pencil} label="Rename" onClick={() => rename(id)} />
          {file.kind === 'folder' && (
            <Button look="primary" onClick={() => startRun([id])}>
              Run
            </Button>
          )}
        </>
      }
      panes={[
        file.kind === 'folder' && {
          id: 'run',
          label: 'Table and run',
          content: (
            <div className="page stack">
              <TableSettings id={id} data={file.content.data} />
              <StepSettings id={id} />
            </div>
          ),
        },
        file.kind !== 'service' && {
          id: 'variables',
          label: 'Variables',
          content: <VariablesEditor id={id} holder={file.content} />,
        },
        file.kind === 'service' && {
          id: 'contract',
          label: router ? 'Methods' : 'Contract',
          content: router ? (
            <MethodList id={id} router={router} />
          ) : (
            <ContractView service={serviceOf(id)} source={file.content.source} />
          ),
        },
        {
          id: 'headers',
          label: 'Headers',
          count: (content.soapHeaders?.length ?? 0) + (content.httpHeaders?.length ?? 0),
          content: <HeaderEditor id={id} scope={content} />,
        },
        {
          id: 'checks',
          label: 'Checks',
          count: content.checks?.length,
          content: <ChecksPane id={id} checks={content.checks} />,
        },
        {
          id: 'captures',
          label: 'Captures',
          count: content.captures?.length,
          content: <CapturesPane id={id} scope={content} />,
        },
        { id: 'auth', label: 'Auth', content: <AuthPane id={id} scope={content} /> },
        {
          id: 'mappings',
          isRare: true,
          label: 'Mappings',
          count: content.mappings?.length,
          content: <MappingEditor id={id} scope={content} />,
        },
        { id: 'options', label: 'Options', content: <OptionsEditor id={id} scope={content} /> },
        file.kind === 'workspace' && { id: 'groovy', label: 'Groovy', content: <GroovySettingsPane /> },
        { id: 'notes', label: 'Notes', content: <NotesPane id={id} notes={content.notes} /> },
      ]}
    />
  );
}
