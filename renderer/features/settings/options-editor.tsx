import type { ReactNode } from 'react';
import type { Provenance } from '#shared/contract/editing';
import { presetNames, presets, type EncodingSettings } from '#shared/encoding';
import { LatherError } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import { workspaceId } from '#shared/workspace/ids';
import type { Scope, Settings } from '#shared/workspace/scope';
import { Button, CommitInput, Field, Section, Select } from '../../ui/controls';
import { replaceAt } from '../../ui/lists';
import { TemplateInput } from '../environments/template-input';
import { From, isInherited } from '../header-editor/header-editor';
import { rewriteRequest } from '../request/actions';
import { edit, useFile } from '../workspace/documents';
import { useEffective } from '../workspace/targets';

/** Undefined if nothing in it is set, so that the file keeps no empty group. */
export function unlessEmpty<Group extends object>(group: Group): Group | undefined {
  return Object.values(group).some((value) => value !== undefined) ? group : undefined;
}

export function parseNumber(text: string, least: number, whole = false): number | undefined {
  if (text.trim() === '') return undefined;
  const number = Number(text.replace(',', '.'));
  if (Number.isFinite(number) && number >= least && (!whole || Number.isInteger(number))) return number;
  throw new LatherError(
    'invalid-value',
    `"${text}" is not a ${whole ? 'whole ' : ''}number of ${least} or more.`,
    'Leave it empty to use what is inherited.',
  );
}

export function Origin({
  from,
  id,
  pane = 'options',
}: {
  from: Provenance | undefined;
  id: string;
  pane?: string;
}): ReactNode {
  return isInherited(from, id) ? (
    <>
      Inherited <From from={from} pane={pane} />
    </>
  ) : from ? (
    'Set here'
  ) : (
    'The default'
  );
}

const limitLabels = [
  ['messageMegabytes', 'Message, in MB'],
  ['definitionMegabytes', 'Definition, in MB'],
  ['definitionDocuments', 'Documents'],
  ['nestingLevels', 'Levels of nesting'],
  ['redirects', 'Redirects'],
] as const;

export function OptionsEditor({ id, scope: { settings = {} } }: { id: string; scope: Scope }): ReactNode {
  const request = useFile('request', id);
  const ports = useFile('service', id)?.ports;
  const effective = useEffective(id);
  const { encoding = {}, limits } = settings;
  const set = (changes: Settings): void => edit(id, { settings: unlessEmpty({ ...settings, ...changes }) });
  const setEncoding = async (changed: EncodingSettings): Promise<void> => {
    set({ encoding: unlessEmpty({ ...changed }) });
    if (request) await rewriteRequest(id);
  };
  const choice = <Key extends Exclude<keyof EncodingSettings, 'preset'>>(
    label: string,
    key: Key,
    options: [EncodingSettings[Key], string][],
  ): ReactNode => {
    const inForce =
      encoding[key] === undefined && options.find(([value]) => value === effective?.encoding.value[key])?.[1];
    const unset = `${encoding.preset ? 'As the preset' : 'Inherit'}${inForce ? `: ${inForce.toLowerCase()}` : ''}`;
    return (
      <Field label={label}>
        <Select<EncodingSettings[Key] | undefined>
          value={encoding[key]}
          options={[[undefined, unset], ...options]}
          onChange={(value) => setEncoding({ ...encoding, [key]: value })}
        />
      </Field>
    );
  };

  return (
    <div className="page stack">
      {ports && (
        <Section title="Endpoints" hint="Write {{host}}/path to let each environment choose the server.">
          {ports.map((port, index) => (
            <div key={index} className="stack" style={{ gap: 2 }}>
              <div className="line">
                <span className="grow cut">{port.binding}</span>
                {port.operations && (
                  <Button
                    look="link"
                    onClick={() => edit<'service'>(id, { ports: replaceAt(ports, index, { operations: undefined }) })}
                  >
                    List all its operations
                  </Button>
                )}
              </div>
              <TemplateInput
                label={`Endpoint of ${port.binding}`}
                value={port.endpoint}
                onChange={(endpoint) => edit<'service'>(id, { ports: replaceAt(ports, index, { endpoint }) })}
              />
            </div>
          ))}
        </Section>
      )}
      <Section title="Call">
        {request && (
          <Field
            label="SOAP action"
            hint={
              request.action === undefined ? (
                "The operation's"
              ) : (
                <Button look="link" onClick={() => edit<'request'>(id, { action: undefined })}>
                  Use the operation's
                </Button>
              )
            }
          >
            <TemplateInput
              value={request.action ?? effective?.action ?? ''}
              onChange={(action) => edit<'request'>(id, { action })}
            />
          </Field>
        )}
        <Field
          label="Time-out, in seconds"
          hint={
            <>
              <Origin from={effective?.timeout.from} id={id} />. 0 waits for ever.
            </>
          }
        >
          <CommitInput
            inputMode="decimal"
            placeholder={String(effective?.timeout.value ?? '')}
            value={String(settings.timeout ?? '')}
            onChange={(text) => set({ timeout: parseNumber(text, 0) })}
          />
        </Field>
      </Section>
      {(!request || effective?.style?.use === 'encoded') && (
        <Section
          title="SOAP encoding"
          hint={
            request
              ? 'Changing one of these rewrites the envelope with the same values.'
              : 'How new rpc/encoded requests are written. Saved ones stay as they are until you rewrite them.'
          }
          actions={request && <Button onClick={() => rewriteRequest(id)}>Rewrite the envelope</Button>}
        >
          <Field label="Preset" hint={<Origin from={effective?.encoding.from} id={id} />}>
            <Select
              value={encoding.preset}
              options={[[undefined, 'None'], ...presetNames.map((name) => [name, presets[name].label] as const)]}
              onChange={(preset) => setEncoding({ preset })}
            />
          </Field>
          {choice('xsi:type', 'xsiType', [
            ['write', 'Write it'],
            ['omit', 'Omit it'],
          ])}
          {choice('An empty array', 'emptyArray', [
            ['size-0', 'Size 0'],
            ['nil', 'Nil'],
          ])}
          {choice('Structs and arrays', 'references', [
            ['inline', 'Inline'],
            ['multi-ref', 'As references'],
          ])}
          {choice('Schema namespace', 'schemaYear', [
            [2001, '2001'],
            [2000, '2000/10'],
            [1999, '1999'],
          ])}
        </Section>
      )}
      {id === workspaceId && (
        <Section title="Limits" hint="Anything larger is refused.">
          {limitLabels.map(([key, label]) => (
            <Field key={key} label={label}>
              <CommitInput
                inputMode="numeric"
                placeholder={String(defaultLimits[key])}
                value={String(limits?.[key] ?? '')}
                onChange={(text) =>
                  set({
                    limits: unlessEmpty({ ...limits, [key]: parseNumber(text, key === 'redirects' ? 0 : 1, true) }),
                  })
                }
              />
            </Field>
          ))}
        </Section>
      )}
    </div>
  );
}
