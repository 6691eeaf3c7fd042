import { Pencil, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Capture, Scope } from '#shared/workspace/scope';
import { Button, Field, IconButton, Input, Section, Select } from '../../ui/controls';
import { Modal, showDialog, type Close } from '../../ui/dialogs';
import { Switch } from '../../parts/fields';
import { checkedVariableName } from '../environments/actions';
import { edit, useFile } from '../../state/documents';
import { From, isInherited } from '../../parts/provenance';
import { useEffective } from '../../state/targets';

const sources = {
  values: { title: 'A value of the body', words: 'the value', label: 'Path', example: 'return.items[0].id' },
  headers: { title: 'A SOAP header', words: 'the SOAP header', label: 'Path', example: 'Session.token' },
  fault: { title: "A fault's detail", words: 'the fault detail', label: 'Path', example: 'Empty for all of it' },
  http: { title: 'An HTTP header', words: 'the HTTP header', label: 'Header', example: 'Location' },
  xpath: {
    title: 'The first result of an XPath',
    words: 'the first result of',
    label: 'XPath',
    example: "//*:item[*:name = 'Tea']/*:id",
  },
  json: {
    title: 'A value in JSON',
    words: 'the JSON value',
    label: 'Path',
    example: "items[0].id, or $.items[?(@.name == 'Tea')].id",
  },
  text: {
    title: 'Text of the body',
    words: 'the text of the body',
    label: 'Pattern',
    example: 'id=(\\d+), or empty for all of it',
  },
};

const sourceOptions = (['values', 'headers', 'fault', 'http', 'xpath', 'json', 'text'] as const).map(
  (from) => [from, sources[from].title] as const,
);

export const withCaptures = (present: Capture[] | undefined, added: Capture[]): Capture[] => [
  ...(present ?? []).filter(({ variable }) => !added.some((each) => each.variable === variable)),
  ...added,
];

function CaptureDialog({ initial, close }: { initial: Capture; close: Close<Capture> }): ReactNode {
  const [capture, setCapture] = useState(initial);
  const { variable, from, path } = capture;
  const submit = {
    label: 'Capture',
    disabled: variable.trim() === '' || (path.trim() === '' && from !== 'fault' && from !== 'text'),
    run: () => close({ ...capture, variable: checkedVariableName(variable.trim()), path: path.trim() }),
  };
  return (
    <Modal title="Capture as a variable" close={close} submit={submit}>
      <Field label="Name" hint="It is set from the next response on.">
        <Input value={variable} onChange={(typed) => setCapture({ ...capture, variable: typed })} />
      </Field>
      <Field label="From">
        <Select value={from} options={sourceOptions} onChange={(chosen) => setCapture({ ...capture, from: chosen })} />
      </Field>
      <Field label={sources[from].label}>
        <Input
          mono
          placeholder={sources[from].example}
          value={path}
          onChange={(typed) => setCapture({ ...capture, path: typed })}
        />
      </Field>
      <Switch
        checked={capture.default !== undefined}
        onChange={(on) => setCapture({ ...capture, default: on ? '' : undefined })}
      >
        The value is optional
      </Switch>
      {capture.default !== undefined && (
        <Field label="Default" hint="The variable gets this when the response has no such value.">
          <Input value={capture.default} onChange={(typed) => setCapture({ ...capture, default: typed })} />
        </Field>
      )}
    </Modal>
  );
}

export function CapturesPane({ id, scope: { captures: own = [] } }: { id: string; scope: Scope }): ReactNode {
  const inForce = useEffective(id)?.captures ?? [];
  const isPlain = useFile('request', id)?.kind === 'http';
  const without = (name: string): Capture[] => own.filter(({ variable }) => variable !== name);
  const ask = async (initial: Capture): Promise<void> => {
    const capture = await showDialog<Capture>((close) => <CaptureDialog initial={initial} close={close} />);
    if (capture) edit(id, { captures: withCaptures(without(initial.variable), [capture]) });
  };
  return (
    <div className="page stack">
      <Section
        title="Captured from responses"
        hint={inForce.length === 0 && 'Add one here, or right-click a value or a header of a response.'}
        actions={
          <Button onClick={() => ask({ variable: '', from: isPlain ? 'json' : 'values', path: '' })}>
            Add capture
          </Button>
        }
      >
        {inForce.map(({ value, value: { variable, path }, from }) => (
          <div key={variable} className="line">
            <span className="grow prose dim">
              <code className="accent">{`{{${variable}}}`}</code> is {sources[value.from].words} <code>{path}</code>
            </span>
            {isInherited(from, id) ? (
              <From from={from} pane="captures" />
            ) : (
              <>
                <IconButton icon={Pencil} label={`Change the capture of ${variable}`} onClick={() => ask(value)} />
                <IconButton
                  icon={Trash2}
                  label={`Stop capturing ${variable}`}
                  onClick={() => edit(id, { captures: without(variable) })}
                />
              </>
            )}
          </div>
        ))}
      </Section>
    </div>
  );
}
