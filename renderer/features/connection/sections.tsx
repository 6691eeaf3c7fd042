import type { ReactNode } from 'react';
import type { Effective } from '#shared/contract/editing';
import { workspaceId } from '#shared/workspace/ids';
import type { Scope, Settings } from '#shared/workspace/scope';
import { Button, CommitInput, Field, Section } from '../../ui/controls';
import { SecretStorageNote } from '../../parts/secrets';
import { From, isInherited } from '../../parts/provenance';
import { unlessEmpty } from '../../parts/parse';
import { documentAt, edit, useFile } from '../../state/documents';
import { useEffective } from '../../state/targets';
import { describeAddressing, describeAuth, describeProxy, describeSecurity } from './describe';
import { Switch, type GroupProps } from '../../parts/fields';
import { AuthFields, ProxyFields, TlsFields } from './http-fields';
import { PackagingSwitches } from './packaging';
import { AddressingFields, SecurityFields } from './soap-fields';

function settingsAt(id: string): Settings {
  const document = documentAt(id);
  if (document?.kind === 'environment' || document?.kind === 'mock') return {};
  return document?.content.settings ?? {};
}

export function changeSettings(id: string, changes: Settings): void {
  edit(id, { settings: unlessEmpty({ ...settingsAt(id), ...changes }) });
}

interface LevelProps {
  id: string;
  effective: Effective | undefined;
}

interface GroupSectionProps<Key extends keyof Settings> extends LevelProps {
  title: string;
  setting: Key;
  pane: string;
  /** A few words that describe the setting in effect. */
  summary: string | undefined;
  initial: NonNullable<Settings[Key]>;
  fields: (props: GroupProps<NonNullable<Settings[Key]>>) => ReactNode;
}

/** A group of settings that a request, folder, service or workspace either inherits as a whole or sets itself. */
function GroupSection<Key extends 'auth' | 'security' | 'proxy' | 'addressing'>({
  id,
  effective,
  title,
  setting,
  pane,
  summary = 'None',
  initial,
  fields: Fields,
}: GroupSectionProps<Key>): ReactNode {
  const own = settingsAt(id)[setting];
  const from = effective?.origins[setting];
  const set = (value: Settings[Key] | undefined): void => changeSettings(id, { [setting]: value });
  const action = own ? (
    <Button look="link" onClick={() => set(undefined)}>
      {id === workspaceId ? 'Remove' : 'Inherit instead'}
    </Button>
  ) : (
    <Button onClick={() => set(effective?.settings[setting] ?? initial)}>Set here</Button>
  );
  return (
    <Section title={title} actions={action}>
      {own ? (
        <Fields value={own} onChange={set} owner={documentAt(id)?.content.name ?? ''} />
      ) : (
        <p className="line dim">
          {summary} {isInherited(from, id) && <From from={from} pane={pane} />}
        </p>
      )}
    </Section>
  );
}

export function AuthPane({ id, scope: { settings } }: { id: string; scope: Scope }): ReactNode {
  const effective = useEffective(id);
  const level = { id, effective, pane: 'auth' };
  const isPlain = useFile('request', id)?.kind === 'http';
  return (
    <div className="page stack">
      <GroupSection
        {...level}
        title="HTTP authentication"
        setting="auth"
        summary={describeAuth(effective?.settings.auth)}
        initial={{ type: 'basic' }}
        fields={AuthFields}
      />
      {!isPlain && (
        <GroupSection
          {...level}
          title="WS-Security"
          setting="security"
          summary={describeSecurity(effective?.settings.security)}
          initial={{}}
          fields={SecurityFields}
        />
      )}
      {(settings?.auth ?? settings?.security) && <SecretStorageNote owner={workspaceId} />}
    </div>
  );
}

export function ConnectionSections({ id, effective }: LevelProps): ReactNode {
  const level = { id, effective, pane: 'options' };
  const isPlain = useFile('request', id)?.kind === 'http';
  const own = settingsAt(id);
  const inForce = effective?.settings ?? {};
  return (
    <>
      <Section title="HTTP">
        <Field label="Request charset">
          <CommitInput
            mono
            placeholder={inForce.charset ?? 'UTF-8'}
            value={own.charset ?? ''}
            onChange={(charset) => changeSettings(id, { charset: charset.trim() || undefined })}
          />
        </Field>
        <Switch
          checked={own.followRedirects ?? inForce.followRedirects ?? true}
          onChange={(followRedirects) => changeSettings(id, { followRedirects })}
        >
          Follow redirects
        </Switch>
        <Switch
          checked={own.cookies ?? inForce.cookies ?? true}
          onChange={(cookies) => changeSettings(id, { cookies })}
        >
          Keep and send cookies
        </Switch>
        {!isPlain && (
          <PackagingSwitches own={own} effective={effective} onChange={(changes) => changeSettings(id, changes)} />
        )}
      </Section>
      {!isPlain && (
        <GroupSection
          {...level}
          title="WS-Addressing"
          setting="addressing"
          summary={describeAddressing(inForce.addressing)}
          initial={{ version: '2005/08' }}
          fields={AddressingFields}
        />
      )}
      <GroupSection
        {...level}
        title="Proxy"
        setting="proxy"
        summary={`Proxy: ${describeProxy(inForce.proxy)}`}
        initial={{ mode: 'manual' }}
        fields={ProxyFields}
      />
      <Section title="TLS">
        <TlsFields
          value={own.tls ?? {}}
          inForce={effective?.tls}
          owner={documentAt(id)?.content.name ?? ''}
          onChange={(tls) => changeSettings(id, { tls: unlessEmpty(tls) })}
        />
      </Section>
    </>
  );
}
