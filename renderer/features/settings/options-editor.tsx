import type { ReactNode } from 'react';
import type { Provenance } from '#shared/contract/editing';
import { presetNames, presets, type EncodingSettings } from '#shared/encoding';
import { defaultLimits } from '#shared/limits';
import { workspaceId } from '#shared/workspace/ids';
import type { Scope, Settings } from '#shared/workspace/scope';
import { Button, CommitInput, Field, Section, Select } from '../../ui/controls';
import { replaceAt } from '../../ui/lists';
import { changeSettings, ConnectionSections } from '../connection/sections';
import { TemplateInput } from '../../parts/template-input';
import { From, isInherited } from '../../parts/provenance';
import { rewriteRequest } from '../../actions/requests';
import { StepSettings } from '../runner/step-settings';
import { edit, useFile } from '../../state/documents';
import { useOutlines } from '../../state/outlines';
import { useEffective } from '../../state/targets';
import { parseNumber, unlessEmpty } from '../../parts/parse';

function Origin({
  from,
  id,
  pane = 'options',
}: {
  from: Provenance | undefined;
  id: string;
  pane?: string;
}): ReactNode {
  if (isInherited(from, id))
    return (
      <>
        Inherited <From from={from} pane={pane} />
      </>
    );
  return from ? 'Set here' : 'The default';
}

const limitLabels = [
  ['messageMegabytes', 'Message, in MB'],
  ['definitionMegabytes', 'Definition, in MB'],
  ['definitionDocuments', 'Documents'],
  ['nestingLevels', 'Levels of nesting'],
  ['redirects', 'Redirects'],
  ['scriptSeconds', 'Script, in seconds'],
  ['scriptMegabytes', 'Script, in MB'],
  ['groovySeconds', 'Groovy script, in seconds'],
  ['checkSeconds', 'Pattern or XPath, in seconds'],
] as const;

export function OptionsEditor({ id, scope: { settings = {} } }: { id: string; scope: Scope }): ReactNode {
  const request = useFile('request', id);
  const ports = useFile('service', id)?.ports;
  const effective = useEffective(id);
  const isLiteralService = useOutlines(({ outlines }) =>
    outlines[id]?.bindings?.every(
      ({ operations }) => operations.length > 0 && operations.every(({ use }) => use === 'literal'),
    ),
  );
  const { encoding = {}, limits } = settings;
  const set = (changes: Settings): void => changeSettings(id, changes);
  const setEncoding = async (changed: EncodingSettings): Promise<void> => {
    set({ encoding: unlessEmpty({ ...changed }) });
    if (request) await rewriteRequest(id);
  };
  const choice = <Key extends Exclude<keyof EncodingSettings, 'preset'>>(
    label: string,
    key: Key,
    options: [EncodingSettings[Key], string][],
  ): ReactNode => {
    const inForce = encoding[key] === undefined && options.find(([value]) => value === effective?.encoding[key])?.[1];
    const unsetLabel = `${encoding.preset ? 'As the preset' : 'Inherit'}${inForce ? `: ${inForce.toLowerCase()}` : ''}`;
    return (
      <Field label={label}>
        <Select<EncodingSettings[Key] | undefined>
          value={encoding[key]}
          options={[[undefined, unsetLabel], ...options]}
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
            <div key={index} className="stack" style={{ gap: 'var(--space-2)' }}>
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
        {request && request.kind !== 'http' && (
          <Field
            label="SOAP action"
            hint={
              request.action === undefined ? (
                'The operation gives this action.'
              ) : (
                <Button look="link" onClick={() => edit<'request'>(id, { action: undefined })}>
                  Use the action of the operation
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
              <Origin from={effective?.origins.timeout} id={id} />. With 0, it waits for ever.
            </>
          }
        >
          <CommitInput
            inputMode="decimal"
            placeholder={String(effective?.timeout ?? '')}
            value={String(settings.timeout ?? '')}
            onChange={(text) => set({ timeout: parseNumber(text, 0) })}
          />
        </Field>
      </Section>
      {request && <StepSettings id={id} />}
      {(request ? effective?.style?.use === 'encoded' : !isLiteralService || Object.keys(encoding).length > 0) && (
        <Section
          title="SOAP encoding"
          hint={
            request
              ? 'Changing one of these rewrites the envelope with the same values.'
              : 'How new rpc/encoded requests are written. Saved ones stay as they are until you rewrite them.'
          }
          actions={request && <Button onClick={() => rewriteRequest(id)}>Rewrite the envelope</Button>}
        >
          <Field label="Preset" hint={<Origin from={effective?.origins.encoding} id={id} />}>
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
      <ConnectionSections id={id} effective={effective} />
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
