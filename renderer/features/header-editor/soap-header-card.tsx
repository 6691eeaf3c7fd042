import { Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Target } from '#shared/contract/method';
import type { SoapHeader } from '#shared/workspace/scope';
import { CodeEditor } from '../../editor/code-editor';
import { Button, Checkbox, CommitInput, Field, IconButton } from '../../ui/controls';
import { removeAt, replaceAt } from '../../ui/lists';
import { notify } from '../../ui/toasts';
import { TemplateInput } from '../../parts/template-input';
import { Form } from '../form/form';
import { documentAt, edit } from '../../state/documents';
import { soapHeaderName } from '../../parts/overrides';

function headersAt(id: string): SoapHeader[] {
  const document = documentAt(id);
  if (document?.kind === 'environment' || document?.kind === 'mock') return [];
  return document?.content.soapHeaders ?? [];
}

export function ReplacesNote({ name }: { name: string }): ReactNode {
  return (
    <p className="dim" style={{ width: '100%' }}>
      Replaces the {name} in the envelope when it is sent.
    </p>
  );
}

export function SoapHeaderCard({
  id,
  index,
  header,
  target,
  replaces,
  onSwitch,
}: {
  id: string;
  index: number;
  header: SoapHeader;
  target: Target;
  /** The envelope has a block of the same name. */
  replaces: boolean;
  onSwitch: (enabled: boolean) => void;
}): ReactNode {
  const [asXml, setAsXml] = useState(header.xml.includes('"urn:example"'));
  const name = soapHeaderName(header);
  const change = (changes: Partial<SoapHeader>): void =>
    edit(id, { soapHeaders: replaceAt(headersAt(id), index, changes) });
  const remove = (): void => {
    edit(id, { soapHeaders: removeAt(headersAt(id), index) });
    notify(`Removed ${name}.`, {
      label: 'Undo',
      run: () => edit(id, { soapHeaders: headersAt(id).toSpliced(index, 0, header) }),
    });
  };
  const setExcept = (text: string): void => change({ except: text.match(/[^\s,]+/g) ?? undefined });

  return (
    <div className="card stack" role="group" aria-label={`${name} header`}>
      <div className="line">
        <Checkbox label={`Send ${name}`} checked={header.enabled !== false} onChange={onSwitch} />
        <code className="grow cut">{name}</code>
        <Button look="link" onClick={() => setAsXml(!asXml)}>
          {asXml ? 'Edit as a form' : 'Edit as XML'}
        </Button>
        <IconButton icon={Trash2} label={`Remove ${name}`} onClick={remove} />
      </div>
      {replaces && <ReplacesNote name={name} />}
      {asXml ? (
        <div className="fill framed" style={{ flex: 'none', height: 160 }}>
          <CodeEditor label="Header XML" value={header.xml} target={target} onChange={(xml) => change({ xml })} />
        </div>
      ) : (
        <Form
          compact
          target={{ ...target, request: target.request && { ...target.request, soapHeaders: undefined } }}
          xml={header.xml}
          latest={() => headersAt(id)[index]?.xml}
          onChange={(xml) => change({ xml })}
          onReveal={() => setAsXml(true)}
        />
      )}
      <div className="field">
        <span className="fixed">
          <Checkbox
            checked={header.mustUnderstand === true}
            onChange={(on) => change({ mustUnderstand: on || undefined })}
          >
            mustUnderstand
          </Checkbox>
        </span>
        <TemplateInput
          label="Actor or role"
          placeholder="Actor or role"
          value={header.role ?? ''}
          onChange={(role) => change({ role: role || undefined })}
        />
      </div>
      {!target.request && (
        <Field label="Not sent with">
          <CommitInput
            mono
            placeholder="Operations, such as LogOn"
            value={header.except?.join(', ') ?? ''}
            onChange={setExcept}
          />
        </Field>
      )}
    </div>
  );
}
