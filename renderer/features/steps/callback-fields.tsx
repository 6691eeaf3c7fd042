import type { ReactNode } from 'react';
import { LatherError } from '#shared/errors';
import type { RequestFile } from '#shared/workspace/files';
import { defaultCallbackSeconds, type Callback } from '#shared/workspace/step-kinds';
import { pickOperation } from '../../actions/requests';
import { BodyEditor } from '../../parts/body-editor';
import { Switch, TextField } from '../../parts/fields';
import { PairList } from '../../parts/pair-list';
import { parseNumber, unlessEmpty } from '../../parts/parse';
import { StepSelect } from '../../parts/step-select';
import { edit } from '../../state/documents';
import { Button, CommitInput, Field, Input, Section } from '../../ui/controls';

interface CallbackProps {
  id: string;
  request: RequestFile;
}

const changeCallback = ({ id, request }: CallbackProps, changes: Partial<Callback>): void =>
  edit<'request'>(id, { callback: { port: '', ...request.callback, ...changes } });

function OperationField({ id, request: { operation } }: CallbackProps): ReactNode {
  const choose = async (): Promise<void> => {
    const address = await pickOperation();
    if (address) edit<'request'>(id, { ...address });
  };
  const clear = (): void => edit<'request'>(id, { service: undefined, binding: undefined, operation: undefined });
  return (
    <div className="field">
      <span>Operation</span>
      <span className="line">
        <span className={`grow cut ${operation ? '' : 'dim'}`}>{operation ?? 'Any message is taken.'}</span>
        {operation && <Button onClick={clear}>Remove</Button>}
        <Button onClick={choose}>Choose an operation…</Button>
      </span>
    </div>
  );
}

export function CallbackFields(props: CallbackProps): ReactNode {
  const { port, path, method = '', from, timeout, match } = props.request.callback ?? {};
  const set = (changes: Partial<Callback>): void => changeCallback(props, changes);
  return (
    <div className="page stack">
      <Section
        title="Where to listen"
        hint="Only this computer can call, unless the run's options name another address."
      >
        <TextField label="Port" value={port} onChange={(text = '') => set({ port: text })} />
        <TextField label="Path" placeholder="/" value={path} onChange={(text) => set({ path: text })} />
        <Field label="Method">
          <Input mono placeholder="POST" value={method} onChange={(text) => set({ method: text || undefined })} />
        </Field>
      </Section>
      <Section title="When to listen">
        <Field label="Listen from" hint="A service may call back before the request that asked it to has ended.">
          <StepSelect
            id={props.id}
            none="This step"
            value={from}
            offers={(_sibling, isEarlier) => isEarlier}
            onChange={(name) => set({ from: name })}
          />
        </Field>
        <Field
          label="Time-out, in seconds"
          hint="The step fails if no call has come this long after its turn began. 0 waits for ever."
        >
          <CommitInput
            inputMode="decimal"
            placeholder={String(defaultCallbackSeconds)}
            value={String(timeout ?? '')}
            onChange={(text) => set({ timeout: parseNumber(text, 0) })}
          />
        </Field>
      </Section>
      <Section title="Which call to take">
        <OperationField {...props} />
        <Switch
          checked={match !== undefined}
          onChange={(on) => set({ match: on ? { xpath: '', equals: '' } : undefined })}
        >
          Only a call with a certain value
        </Switch>
        {match && (
          <>
            <TextField
              label="XPath"
              placeholder="//*:RelatesTo"
              value={match.xpath}
              onChange={(xpath = '') => set({ match: { ...match, xpath } })}
            />
            <TextField
              label="Equals"
              value={match.equals}
              onChange={(equals = '') => set({ match: { ...match, equals } })}
            />
          </>
        )}
      </Section>
    </div>
  );
}

function parseStatus(text: string): number | undefined {
  if (text.trim() === '') return undefined;
  if (/^\s*[2-5]\d\d\s*$/.test(text)) return Number(text);
  throw new LatherError('usage', `"${text}" is not a status.`, 'Write a number from 200 to 599.');
}

export function ReplyFields(props: CallbackProps): ReactNode {
  const { reply = {} } = props.request.callback ?? {};
  const set = (changes: Callback['reply']): void =>
    changeCallback(props, { reply: unlessEmpty({ ...reply, ...changes }) });
  return (
    <div className="page stack">
      <Section
        title="Reply"
        hint="It is sent as soon as the call comes. It can use the variables that this step captures."
      >
        <Field label="Status">
          <CommitInput
            inputMode="numeric"
            placeholder={reply.body ? '200' : '202'}
            value={String(reply.status ?? '')}
            onChange={(text) => set({ status: parseStatus(text) })}
          />
        </Field>
        <div className="step-reply framed">
          <BodyEditor label="Body of the reply" value={reply.body} onChange={(body) => set({ body })} />
        </div>
      </Section>
      <PairList
        title="HTTP headers"
        noun="header"
        hint="Content-Type is worked out from the body, unless you set it here."
        pairs={reply.httpHeaders}
        onChange={(httpHeaders) => set({ httpHeaders })}
      />
    </div>
  );
}
