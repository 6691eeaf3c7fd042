import { Check } from 'lucide-react';
import type { DragEvent, ReactNode } from 'react';
import { withScheme } from '#shared/addresses';
import type { DescriptorPreview, WsdlPreview } from '#shared/contract/definitions';
import { describePlace } from '#shared/errors';
import { plural } from '#shared/text';
import { Button, Input } from '../../ui/controls';
import { ErrorText, FindingList, SeverityIcon, Spinner } from '../../ui/states';
import { attempt } from '../../ui/toasts';
import { pickPath } from '../../actions/pick-path';
import { isPlainPort, type WsdlSource } from './use-source';

export function dropOn(source: WsdlSource): (event: DragEvent) => void {
  return ({ dataTransfer: { files } }) => {
    const [file] = files;
    if (file) attempt(() => source.drop(file));
  };
}

export function SourceFields({ source, extra }: { source: WsdlSource; extra?: ReactNode }): ReactNode {
  const { typed, pasting, dropped, preview } = source;
  const browse = async (): Promise<void> => {
    const path = await pickPath({ mode: 'file', title: 'Choose a WSDL or a deployment descriptor' });
    if (path !== undefined) source.load(path);
  };
  if (pasting) {
    return (
      <>
        <textarea
          className="input mono"
          aria-label="WSDL text"
          placeholder="Paste the XML here"
          rows={8}
          wrap="off"
          spellCheck={false}
          autoFocus
          value={typed}
          onChange={({ target }) => source.type(target.value, true)}
        />
        <p>
          <Button look="link" onClick={() => source.type('')}>
            Give an address or a file instead
          </Button>
        </p>
      </>
    );
  }
  return (
    <>
      <div className="line">
        <Input
          mono
          label="WSDL address or path"
          placeholder={dropped ?? 'https://host/service?wsdl, or a path'}
          value={typed}
          onChange={(text) => source.type(text)}
          onKeyDown={(event) => {
            if (event.key !== 'Enter' || preview) return;
            event.preventDefault();
            source.load();
          }}
          onPaste={(event) => {
            const {
              currentTarget: { selectionStart, selectionEnd },
              clipboardData,
            } = event;
            const text = clipboardData.getData('text');
            // A one-line field would drop the line breaks of pasted XML.
            if (text.includes('<')) source.type(text, true);
            else if (selectionStart === 0 && selectionEnd === typed.length) source.load(text.trim());
            else return;
            event.preventDefault();
          }}
        />
        <Button disabled={!typed.trim()} onClick={() => source.load()}>
          Load
        </Button>
        <Button onClick={browse}>Browse…</Button>
      </div>
      <p className="dim">
        You can also drop a file here, or{' '}
        <Button look="link" onClick={() => source.type('', true)}>
          paste its text
        </Button>
        . A bare service address is tried with ?wsdl. A WS-MetadataExchange address, such as …/mex, works too. {extra}
      </p>
    </>
  );
}

function MissingImports({ source, preview }: { source: WsdlSource; preview: WsdlPreview }): ReactNode {
  const choose = async (address: string, display: string): Promise<void> => {
    const path = await pickPath({ mode: 'file', title: `Choose a copy of ${display}` });
    if (path !== undefined) source.substitute(address, path);
  };
  return preview.missingImports.map(({ address, display, reason, standard, ...place }) => (
    <div key={address} className="card stack" role="group" aria-label="Missing import">
      <div className="problem">
        <SeverityIcon severity={preview.unusable ? 'error' : 'warning'} />
        <div className="grow">
          <p>
            The import {display} could not be loaded. {reason}
          </p>
          <p className="mono dim">{describePlace(place)}</p>
          <p className="dim">
            {preview.unusable
              ? 'The operations may be in it, so it is needed.'
              : 'You can go on without it. Only what uses its types is affected.'}
          </p>
        </div>
      </div>
      <div className="line">
        <Button onClick={() => choose(address, display)}>Choose a local copy…</Button>
        {standard && <Button onClick={() => source.substitute(address, address)}>Fetch it</Button>}
      </div>
    </div>
  ));
}

function describePreview(preview: WsdlPreview | DescriptorPreview): string {
  if (preview.kind === 'wsdl') {
    const operations = new Set(preview.bindings.flatMap((binding) => binding.operations.map(({ id }) => id)));
    return `${preview.name}: ${plural(operations.size, 'operation')} in ${plural(preview.documents, 'document')}.`;
  }
  const services = preview.services.map(
    ({ name, methods, mappings }) =>
      `${name}: ${plural(methods.length, 'method')} and ${plural(mappings.length, 'mapping')}`,
  );
  return `A deployment descriptor, with ${services.join('; ')}.`;
}

/** Lather never drops to plain HTTP by itself, because credentials would then travel unencrypted. */
function PlainHttpOffer({ source }: { source: WsdlSource }): ReactNode {
  const address = withScheme(source.typed.trim());
  if (!/^https:/i.test(address)) return null;
  return (
    <p>
      <Button onClick={() => source.load(address.replace(/^https/i, 'http'))}>Load it with http</Button>
    </p>
  );
}

/** Shows the progress or the result of reading the source. With `explained`, an error is shown in full. */
export function SourceOutcome({ source, explained }: { source: WsdlSource; explained: boolean }): ReactNode {
  const { progress, error, preview } = source;
  if (progress)
    return (
      <p className="line dim" role="status">
        <Spinner />
        <span className="cut">{progress}</span>
        <Button look="link" onClick={source.cancel}>
          Cancel
        </Button>
      </p>
    );
  if (error)
    return (
      <div className="card stack" role="alert">
        <ErrorText error={explained ? error : { code: error.code, message: error.message, hint: '' }} />
        {isPlainPort(error) && <PlainHttpOffer source={source} />}
      </div>
    );
  if (!preview) return null;
  return (
    <>
      {isUnderstood(source) && (
        <p className="line" role="status">
          <Check className="ok" /> {describePreview(preview)}
        </p>
      )}
      {preview.kind === 'wsdl' && <MissingImports source={source} preview={preview} />}
      {preview.problems.length > 0 && <FindingList findings={preview.problems} most={20} />}
    </>
  );
}

export function isUnderstood({ preview }: WsdlSource): boolean {
  return preview?.kind === 'wsdl'
    ? !preview.unusable
    : preview?.problems.every(({ severity }) => severity !== 'error') === true;
}
