import type { ReactNode } from 'react';
import { LatherError } from '#shared/errors';
import { parseUrl } from '#shared/http';
import type { AuthSettings, ProxySettings, TlsSettings } from '#shared/workspace/connection';
import { Field, Select } from '../../ui/controls';
import { askText } from '../../ui/dialogs';
import { chooseFile, IdentityFields, ListField, Switch, TextField, type GroupProps } from '../../parts/fields';
import { PasswordField } from '../../parts/password-field';

export const authTypes = [
  ['none', 'None'],
  ['auto', 'Whatever the server asks for'],
  ['basic', 'Basic'],
  ['digest', 'Digest'],
  ['ntlm', 'NTLM'],
  ['bearer', 'Bearer token'],
  ['oauth2', 'OAuth 2 client credentials'],
] as const;

export function AuthFields({ value, onChange, owner }: GroupProps<AuthSettings>): ReactNode {
  const { type } = value;
  const set = (changes: Partial<AuthSettings>): void => onChange({ ...value, ...changes });
  const oauth = type === 'oauth2';
  return (
    <>
      <Field label="Type">
        <Select value={type} options={authTypes} onChange={(chosen) => set({ type: chosen })} />
      </Field>
      {oauth && (
        <TextField
          label="Token endpoint"
          placeholder="https://host/oauth/token"
          value={value.tokenUrl}
          onChange={(tokenUrl) => set({ tokenUrl })}
        />
      )}
      {type === 'bearer' && (
        <PasswordField label="Token" owner={owner} value={value.token} onChange={(token) => set({ token })} />
      )}
      {type !== 'none' && type !== 'bearer' && (
        <>
          <TextField
            label={oauth ? 'Client id' : 'User name'}
            placeholder={type === 'ntlm' ? 'DOMAIN\\name' : undefined}
            value={value.user}
            onChange={(user) => set({ user })}
          />
          <PasswordField
            label={oauth ? 'Client secret' : 'Password'}
            owner={owner}
            value={value.password}
            onChange={(password) => set({ password })}
          />
        </>
      )}
      {type === 'basic' && (
        <Switch checked={value.preemptive ?? true} onChange={(preemptive) => set({ preemptive })}>
          Send it at once, without waiting to be asked
        </Switch>
      )}
      {oauth && <TextField label="Scope" value={value.scope} onChange={(scope) => set({ scope })} />}
      {oauth && (
        <Field label="Place of the credentials">
          <Select
            value={value.credentialsIn ?? 'header'}
            options={[
              ['header', 'A Basic header'],
              ['body', 'The body'],
            ]}
            onChange={(credentialsIn) => set({ credentialsIn })}
          />
        </Field>
      )}
    </>
  );
}

export const proxyModes = [
  ['system', 'The system proxy'],
  ['none', 'None'],
  ['manual', 'A proxy that I name'],
] as const;

export function ProxyFields({ value, onChange, owner }: GroupProps<ProxySettings>): ReactNode {
  const { mode } = value;
  const set = (changes: Partial<ProxySettings>): void => onChange({ ...value, ...changes });
  return (
    <>
      <Field
        label="Which proxy"
        hint={mode === 'system' && "HTTP_PROXY and its kin, and then on the desktop the system's setting."}
      >
        <Select value={mode} options={proxyModes} onChange={(chosen) => set({ mode: chosen })} />
      </Field>
      {mode === 'manual' && (
        <TextField
          label="Proxy address"
          placeholder="host:8080, or socks5://host:1080"
          value={value.url}
          onChange={(url) => set({ url })}
        />
      )}
      {mode !== 'none' && (
        <>
          <TextField label="Proxy user" value={value.user} onChange={(user) => set({ user })} />
          {value.user && (
            <PasswordField
              label="Proxy password"
              owner={owner}
              value={value.password}
              onChange={(password) => set({ password })}
            />
          )}
          <TextField
            label="Hosts that skip the proxy"
            placeholder="localhost|*.example.com, or as in NO_PROXY"
            value={value.bypass}
            onChange={(bypass) => set({ bypass })}
          />
        </>
      )}
    </>
  );
}

/** Reduces an address to `host:port`, which is how the TLS settings list the endpoints that have an exception. */
export function endpointKey(address: string): string {
  const url = parseUrl(address.includes('://') ? address : `https://${address}`);
  if (!url?.hostname || url.hostname.includes('*'))
    throw new LatherError('invalid-value', `"${address}" is not one host.`, 'Write it as host:port.');
  return `${url.hostname}:${url.port || 443}`;
}

const askEndpoint = (title: string, hint: string) => async (): Promise<string | undefined> => {
  const address = await askText({ title, label: 'Host and port', hint, submit: 'Allow' });
  return address && endpointKey(address);
};

export function TlsFields({ inForce, ...group }: GroupProps<TlsSettings> & { inForce?: TlsSettings }): ReactNode {
  const { value, onChange } = group;
  const list = (
    label: string,
    key: 'authorities' | 'unverified' | 'oldProtocols',
    ask: () => Promise<string | undefined>,
  ): ReactNode => (
    <ListField
      label={label}
      items={value[key]}
      inForce={inForce?.[key]}
      ask={ask}
      onChange={(items) => onChange({ ...value, [key]: items })}
    />
  );
  return (
    <>
      <IdentityFields label="Client certificate" {...group} owner={`${group.owner} tls`} />
      {!value.certificate && inForce?.certificate && (
        <p className="dim">
          It inherits the client certificate <code>{inForce.certificate}</code>.
        </p>
      )}
      {list('More authorities', 'authorities', () => chooseFile("An authority's certificate"))}
      {list(
        'Hosts that are not verified',
        'unverified',
        askEndpoint(
          'Allow an unverified certificate',
          'Anyone on the way can then read and change calls to this endpoint.',
        ),
      )}
      {list(
        'Hosts that may use old TLS',
        'oldProtocols',
        askEndpoint('Allow old protocols', 'TLS 1.0 and 1.1, and weak ciphers, for this endpoint only.'),
      )}
      <Switch
        checked={value.systemAuthorities ?? inForce?.systemAuthorities ?? true}
        onChange={(systemAuthorities) => onChange({ ...value, systemAuthorities })}
      >
        Trust the system's authorities too
      </Switch>
    </>
  );
}
