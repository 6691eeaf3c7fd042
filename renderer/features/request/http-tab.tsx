import { Ellipsis } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RequestFile } from '#shared/workspace/files';
import type { Tab } from '#shared/workspace/session';
import { cancelSend, send, useLastResponse, useResponse } from '../../actions/send';
import { BodyEditor } from '../../parts/body-editor';
import { NotesPane } from '../../parts/notes-pane';
import { PairList } from '../../parts/pair-list';
import { TemplateInput } from '../../parts/template-input';
import { runCommand } from '../../state/commands';
import { edit } from '../../state/documents';
import { useApp } from '../../state/preferences';
import { shortcutLabel } from '../../state/shortcuts';
import { changeTab } from '../../state/tabs';
import { useEffective, useTarget } from '../../state/targets';
import { Button, IconButton, Select } from '../../ui/controls';
import { askText } from '../../ui/dialogs';
import { showMenu, type MenuEntry } from '../../ui/menu';
import { Panes, Split } from '../../ui/panes';
import { attempt } from '../../ui/toasts';
import { ChecksPane } from '../checks/checks-pane';
import { useVerdicts } from '../checks/verdicts';
import { AuthPane } from '../connection/sections';
import { CapturesPane } from '../header-editor/captures';
import { HeaderEditor } from '../header-editor/header-editor';
import { Inspector } from '../inspector/inspector';
import { OptionsEditor } from '../settings/options-editor';
import { Breadcrumb } from './breadcrumb';

interface HttpTabProps {
  tab: Tab;
  documentKey: string;
  request: RequestFile;
}

const usualMethods = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'];

const menu: MenuEntry[] = Object.entries({
  save: 'Save',
  preview: 'Preview the wire',
  'copy-curl': 'Copy as curl',
}).map(([command, label]) => ({ label, run: () => runCommand(command) }));

function AddressBar({ tab: { id }, documentKey, request: { method = 'GET', endpoint = '' } }: HttpTabProps): ReactNode {
  const { job } = useResponse(documentKey);
  const methods = [...new Set([...usualMethods, method])].map((each) => [each, each] as const);
  const choose = async (chosen: string | undefined): Promise<void> => {
    const wanted = chosen ?? (await askText({ title: 'Another method', label: 'Method', submit: 'Use it' }));
    if (wanted) edit<'request'>(id, { method: wanted });
  };
  return (
    <div className="toolbar line" style={{ height: 48 }}>
      <Select<string | undefined>
        label="Method"
        style={{ flex: '0 0 112px' }}
        value={method}
        options={[...methods, [undefined, 'Another…']]}
        onChange={choose}
      />
      <TemplateInput
        label="Endpoint"
        placeholder="http://host/path"
        value={endpoint}
        onChange={(typed) => edit<'request'>(id, { endpoint: typed })}
        onKeyDown={({ key }) => {
          if (key === 'Enter') attempt(() => send(id));
        }}
      />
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

/** The tab of a plain HTTP request. */
export function HttpTab(props: HttpTabProps): ReactNode {
  const { tab, documentKey, request } = props;
  const { id, pane = request.body ? 'body' : 'query' } = tab;
  const target = useTarget(id);
  const effective = useEffective(id);
  useLastResponse(documentKey, tab.exchange, target);
  const { summary, refusal } = useResponse(documentKey);
  const shown = refusal ? undefined : summary;
  const verdicts = useVerdicts(target, shown);
  const isStacked = useApp(({ preferences }) => preferences.stacked === true);
  const layout = isStacked ? 'request-stacked' : 'request';
  const query = (
    <div className="page stack">
      <PairList
        title="Query parameters"
        noun="parameter"
        hint="There are none. A parameter set here is encoded and added to the address."
        pairs={request.query}
        onChange={(pairs) => edit<'request'>(id, { query: pairs })}
      />
    </div>
  );
  const setBody = (body: string | undefined): void => {
    // Without a chosen pane, emptying the body would show another.
    if (tab.pane === undefined) changeTab(id, { pane: 'body' });
    edit<'request'>(id, { body });
  };
  const headers = effective?.httpHeaders.filter(({ value }) => value.enabled !== false);
  return (
    <>
      <Breadcrumb tab={tab} request={request} />
      <AddressBar {...props} />
      <Split key={layout} id={layout} vertical={isStacked}>
        <section className="fill" aria-label="Request">
          <Panes
            label="Parts of the request"
            value={pane}
            onChange={(chosen) => changeTab(id, { pane: chosen })}
            panes={[
              { id: 'query', label: 'Query', count: request.query?.length, content: query },
              {
                id: 'body',
                label: 'Body',
                content: <BodyEditor label="Request body" value={request.body} onChange={setBody} />,
              },
              {
                id: 'headers',
                label: 'Headers',
                count: headers?.length,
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
              { id: 'options', label: 'Options', isRare: true, content: <OptionsEditor id={id} scope={request} /> },
            ]}
          />
        </section>
        <Inspector
          tab={tab}
          documentKey={documentKey}
          verdicts={verdicts}
          onReveal={() => changeTab(id, { pane: 'body' })}
        />
      </Split>
    </>
  );
}
