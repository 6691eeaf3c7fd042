import { ChevronDown, Ellipsis } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Effective } from '#shared/contract/editing';
import type { Finding } from '#shared/findings';
import type { RequestFile } from '#shared/workspace/files';
import { serviceId } from '#shared/workspace/ids';
import type { Tab } from '#shared/workspace/session';
import { runCommand } from '../../state/commands';
import { shortcutLabel } from '../../state/shortcuts';
import { changeTab } from '../../state/tabs';
import { useCall } from '../../state/use-call';
import { CodeEditor, useIsEditorLoaded } from '../../editor/code-editor';
import type { CodeEditorProps } from '../../editor/editor-props';
import { Button, IconButton } from '../../ui/controls';
import { showMenu, type MenuEntry } from '../../ui/menu';
import { Panes, Split } from '../../ui/panes';
import { attempt } from '../../ui/toasts';
import { ChecksPane } from '../checks/checks-pane';
import { useVerdicts } from '../checks/verdicts';
import { attachFile, AttachmentsPane } from '../connection/attachments';
import { AuthPane } from '../connection/sections';
import { TemplateInput } from '../../parts/template-input';
import { Form } from '../form/form';
import { HeaderEditor } from '../header-editor/header-editor';
import { Inspector } from '../inspector/inspector';
import { MappingEditor } from '../mappings/mapping-editor';
import { editParameters } from '../router/method-editor';
import { OptionsEditor } from '../settings/options-editor';
import { edit, fileAt, useFile } from '../../state/documents';
import { keepSessionSoon, scrollPositions } from '../../state/keep-session';
import { useStamp, useWorkspace } from '../../state/workspace';
import { useEffective, useTarget } from '../../state/targets';
import { changeOperation } from '../../actions/requests';
import { RequestDock } from './request-dock';
import { cancelSend, send, useLastResponse, useResponse } from '../../actions/send';
import { NotesPane } from '../../parts/notes-pane';
import { useApp } from '../../state/preferences';
import { CapturesPane } from '../header-editor/captures';
import { Breadcrumb } from './breadcrumb';
import { endpointMenu } from './endpoints';

interface RequestTabProps {
  tab: Tab;
  documentKey: string;
  request: RequestFile;
}

function EndpointBar({
  tab: { id },
  documentKey,
  request,
  effective,
}: RequestTabProps & { effective?: Effective }): ReactNode {
  const { job } = useResponse(documentKey);
  const inherited = effective?.endpoint ?? '';
  const hasRouter = useFile('service', serviceId(request.service ?? ''))?.router !== undefined;
  return (
    <div className="toolbar line" style={{ height: 48 }}>
      <Button
        aria-label={`Operation: ${request.operation ?? 'none'}`}
        style={{ maxWidth: 240 }}
        onClick={() => changeOperation(id)}
      >
        <span className="cut">{request.operation ?? 'No operation'}</span>
        <ChevronDown className="dim" />
      </Button>
      {hasRouter && <Button onClick={() => editParameters(id)}>Parameters…</Button>}
      <TemplateInput
        label="Endpoint"
        placeholder="http://host/service"
        value={request.endpoint ?? inherited}
        onChange={(typed) => edit<'request'>(id, { endpoint: typed === inherited ? undefined : typed })}
        onKeyDown={({ key }) => {
          if (key === 'Enter') attempt(() => send(id));
        }}
      />
      <IconButton
        icon={ChevronDown}
        label="Known endpoints"
        aria-haspopup="menu"
        onClick={async ({ currentTarget }) => showMenu(currentTarget, await endpointMenu(id, request, inherited))}
      />
      {request.endpoint !== undefined && inherited && (
        <Button
          look="link"
          title={`Use the endpoint of the service: ${inherited}`}
          onClick={() => edit<'request'>(id, { endpoint: undefined })}
        >
          Reset the endpoint
        </Button>
      )}
      <IconButton icon={Ellipsis} label="More actions" onClick={(event) => showMenu(event, menu)} />
      {job ? (
        <Button style={{ width: 112 }} onClick={() => cancelSend(id)}>
          Cancel
        </Button>
      ) : (
        <Button look="primary" aria-label="Send" style={{ width: 112 }} onClick={() => send(id)}>
          Send <span style={{ fontWeight: 400 }}>{shortcutLabel('Mod+Enter')}</span>
        </Button>
      )}
    </div>
  );
}

function MissingService({ id, service }: { id: string; service: string | undefined }): ReactNode {
  const missing = useWorkspace(({ byId }) => service !== undefined && !byId.has(serviceId(service)));
  if (!missing) return null;
  return (
    <p className="banner line" role="status">
      <span className="grow">
        The service {service} is no longer in this workspace, so its contract, endpoint and settings do not apply. The
        request can still be sent to an endpoint of its own.
      </span>
      <Button onClick={() => changeOperation(id)}>Choose an operation…</Button>
    </p>
  );
}

const menu: MenuEntry[] = Object.entries({
  save: 'Save',
  format: 'Format the XML',
  sample: 'Replace with a full sample',
  'sample-required': 'Replace with a required-only sample',
  preview: 'Preview the wire',
  'copy-curl': 'Copy as curl',
}).map(([command, label]) => ({ label, run: () => runCommand(command) }));

export function RequestTab(props: RequestTabProps): ReactNode {
  const { tab, documentKey, request } = props;
  const { id, pane = 'xml' } = tab;
  const target = useTarget(id);
  const effective = useEffective(id);
  const [selection, setSelection] = useState<CodeEditorProps['selection']>();
  const toValidate = useIsEditorLoaded() ? { target: { ...target, request } } : undefined;
  const validation = useCall('request.validate', toValidate, { stamp: useStamp(), delay: 250 });
  useLastResponse(documentKey, tab.exchange, target);
  const { summary, refusal } = useResponse(documentKey);
  const shown = refusal ? undefined : summary;
  const isStacked = useApp(({ preferences }) => preferences.stacked === true);
  const layout = isStacked ? 'request-stacked' : 'request';
  const verdicts = useVerdicts(target, shown);

  const setEnvelope = (envelope: string): void => edit<'request'>(id, { envelope });
  const reveal = ({ line, column = 1, length = 0 }: Pick<Finding, 'line' | 'column' | 'length'>): void => {
    changeTab(id, { pane: 'xml' });
    setSelection({ start: { line, column }, end: { line, column: column + length }, focus: true });
  };
  const onScroll = (top: number): void => {
    scrollPositions.set(id, top);
    keepSessionSoon();
  };
  const headers = [...(effective?.soapHeaders ?? []), ...(effective?.httpHeaders ?? [])].filter(
    ({ value }) => value.enabled !== false,
  );
  const editor = (
    <CodeEditor
      label="Request XML"
      value={request.envelope}
      onChange={setEnvelope}
      keepAs={documentKey}
      target={target}
      problems={validation.value?.problems}
      selection={selection}
      scrollTop={tab.scrollTop}
      onScroll={onScroll}
      wrap
    />
  );
  return (
    <>
      <Breadcrumb tab={tab} request={request} />
      <EndpointBar {...props} effective={effective} />
      <MissingService id={id} service={request.service} />
      <Split key={layout} id={layout} vertical={isStacked}>
        <section className="fill" aria-label="Request">
          <Panes
            label="Parts of the request"
            value={pane}
            onChange={(chosen) => {
              setSelection(undefined);
              changeTab(id, { pane: chosen });
            }}
            panes={[
              {
                id: 'form',
                label: 'Form',
                content: (
                  <Form
                    target={target}
                    xml={request.envelope}
                    keepAs={documentKey}
                    latest={() => fileAt('request', id)?.envelope}
                    onChange={setEnvelope}
                    onReveal={reveal}
                    onAttach={(asPart) => attachFile(id, asPart)}
                  />
                ),
              },
              { id: 'xml', label: 'XML', content: editor },
              {
                id: 'headers',
                label: 'Headers',
                count: headers.length,
                content: <HeaderEditor id={id} scope={request} />,
              },
              { id: 'auth', label: 'Auth', content: <AuthPane id={id} scope={request} /> },
              {
                id: 'checks',
                label: 'Checks',
                count: request.checks?.length,
                content: <ChecksPane id={id} checks={request.checks} summary={shown} verdicts={verdicts} />,
              },
              {
                id: 'captures',
                label: 'Captures',
                givesWay: true,
                count: effective?.captures.length,
                content: <CapturesPane id={id} scope={request} />,
              },
              { id: 'notes', label: 'Notes', givesWay: true, content: <NotesPane id={id} notes={request.notes} /> },
              {
                id: 'attachments',
                label: 'Files',
                isRare: true,
                count: request.attachments?.length,
                content: <AttachmentsPane id={id} request={request} />,
              },
              {
                id: 'mappings',
                isRare: true,
                label: 'Mappings',
                count: request.mappings?.length,
                content: <MappingEditor id={id} scope={request} />,
              },
              { id: 'options', label: 'Options', isRare: true, content: <OptionsEditor id={id} scope={request} /> },
            ]}
          />
          {(pane === 'xml' || pane === 'form') && (
            <RequestDock id={id} effective={effective} validation={validation} onReveal={reveal} />
          )}
        </section>
        <Inspector tab={tab} documentKey={documentKey} verdicts={verdicts} onReveal={reveal} />
      </Split>
    </>
  );
}
