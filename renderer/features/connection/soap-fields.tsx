import type { ReactNode } from 'react';
import { defaultTimestampSeconds } from '#shared/policy';
import type { AddressingSettings, KeyIdentifier, SecuritySettings } from '#shared/workspace/connection';
import { CommitInput, Field, Select } from '../../ui/controls';
import { parseNumber } from '../../parts/parse';
import {
  chooseFile,
  FileField,
  IdentityFields,
  ListField,
  Switch,
  TextField,
  type GroupProps,
} from '../../parts/fields';
import { PasswordField } from '../../parts/password-field';

const keyIdentifiers: [KeyIdentifier, string][] = [
  ['token', 'Binary security token'],
  ['certificate', 'X.509 key identifier'],
  ['issuer-serial', 'Issuer and serial number'],
  ['subject-key', 'Subject key identifier'],
  ['thumbprint', 'Thumbprint'],
];

/** A part of the Security header that can be switched on. Its fields show only while it is on. */
function Part({
  title,
  on,
  onSwitch,
  children,
}: {
  title: string;
  on: boolean;
  onSwitch: (on: boolean) => void;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="card stack" role="group" aria-label={`${title} settings`}>
      <Switch checked={on} onChange={onSwitch}>
        {title}
      </Switch>
      {on && children}
    </div>
  );
}

export function SecurityFields(group: GroupProps<SecuritySettings>): ReactNode {
  const { value, onChange } = group;
  const { usernameToken: token, timestamp, saml, sign, encrypt } = value;
  const owner = `${group.owner} wss`;
  const set = (changes: SecuritySettings): void => onChange({ ...value, ...changes });
  return (
    <>
      <Part
        title="UsernameToken"
        on={token !== undefined}
        onSwitch={(on) => set({ usernameToken: on ? {} : undefined })}
      >
        <TextField
          label="User name"
          value={token?.user}
          onChange={(user) => set({ usernameToken: { ...token, user } })}
        />
        <PasswordField
          label="Password"
          owner={owner}
          value={token?.password}
          onChange={(password) => set({ usernameToken: { ...token, password } })}
        />
        <Field label="Password type">
          <Select
            value={token?.digest ?? false}
            options={[
              [false, 'Text'],
              [true, 'Digest'],
            ]}
            onChange={(digest) => set({ usernameToken: { ...token, digest } })}
          />
        </Field>
      </Part>
      <Part
        title="Timestamp"
        on={timestamp !== undefined}
        onSwitch={(on) => set({ timestamp: on ? defaultTimestampSeconds : undefined })}
      >
        <Field label="Seconds to live">
          <CommitInput
            inputMode="numeric"
            value={String(timestamp)}
            onChange={(text) => set({ timestamp: parseNumber(text, 1) })}
          />
        </Field>
      </Part>
      <Part title="SAML assertion" on={saml !== undefined} onSwitch={(on) => set({ saml: on ? '' : undefined })}>
        <textarea
          className="input mono"
          aria-label="Assertion"
          rows={4}
          spellCheck={false}
          placeholder="Paste the Assertion element. It is sent unchanged. To keep it out of the workspace, write {{name}} of a secret."
          value={saml}
          onChange={({ target }) => set({ saml: target.value })}
        />
      </Part>
      <Part title="Sign" on={sign !== undefined} onSwitch={(on) => set({ sign: on ? {} : undefined })}>
        <Field label="Parts" hint="The Body, or any header or token by its name.">
          <CommitInput
            mono
            placeholder="Body, Timestamp, Addressing"
            value={sign?.parts?.join(', ') ?? ''}
            onChange={(text) => set({ sign: { ...sign, parts: text.match(/[^\s,]+/g) ?? undefined } })}
          />
        </Field>
        <Field label="Key identifier">
          <Select
            value={sign?.keyIdentifier ?? 'token'}
            options={keyIdentifiers}
            onChange={(keyIdentifier) => set({ sign: { ...sign, keyIdentifier } })}
          />
        </Field>
        <Field label="Algorithm">
          <Select
            value={sign?.algorithm ?? 'rsa-sha256'}
            options={[
              ['rsa-sha256', 'RSA with SHA-256'],
              ['rsa-sha512', 'RSA with SHA-512'],
              ['rsa-sha1', 'RSA with SHA-1'],
            ]}
            onChange={(algorithm) => set({ sign: { ...sign, algorithm } })}
          />
        </Field>
      </Part>
      <Part
        title="Encrypt the Body"
        on={encrypt !== undefined}
        onSwitch={(on) => set({ encrypt: on ? {} : undefined })}
      >
        <FileField
          label="Recipient"
          placeholder="The service's certificate"
          value={encrypt?.recipient}
          onChange={(recipient) => set({ encrypt: { ...encrypt, recipient } })}
        />
        <Field label="Key identifier">
          <Select
            value={encrypt?.keyIdentifier ?? 'issuer-serial'}
            options={keyIdentifiers}
            onChange={(keyIdentifier) => set({ encrypt: { ...encrypt, keyIdentifier } })}
          />
        </Field>
        <Field label="Algorithm">
          <Select
            value={encrypt?.algorithm ?? 'aes256-cbc'}
            options={[
              ['aes256-cbc', 'AES-256 CBC'],
              ['aes128-cbc', 'AES-128 CBC'],
              ['aes256-gcm', 'AES-256 GCM'],
              ['aes128-gcm', 'AES-128 GCM'],
              ['tripledes-cbc', 'Triple DES'],
            ]}
            onChange={(algorithm) => set({ encrypt: { ...encrypt, algorithm } })}
          />
        </Field>
      </Part>
      <p className="dim">Your key signs requests and decrypts responses. A signed response is always verified.</p>
      <IdentityFields label="Your keystore" {...group} owner={owner} />
      <ListField
        label="Trusted signers"
        items={value.trust}
        onChange={(trust) => set({ trust })}
        ask={() => chooseFile("A signer's certificate, or its authority's")}
      />
      <Switch checked={value.mustUnderstand ?? true} onChange={(mustUnderstand) => set({ mustUnderstand })}>
        Mark the Security header as mustUnderstand
      </Switch>
    </>
  );
}

export function AddressingFields({ value, onChange }: GroupProps<AddressingSettings>): ReactNode {
  const set = (changes: Partial<AddressingSettings>): void => onChange({ ...value, ...changes });
  return (
    <>
      <Field label="Version">
        <Select
          value={value.version}
          options={[
            ['none', 'Off'],
            ['2005/08', '2005/08'],
            ['2004/08', '2004/08'],
          ]}
          onChange={(version) => set({ version })}
        />
      </Field>
      {value.version !== 'none' && (
        <>
          <TextField label="To" placeholder="The endpoint" value={value.to} onChange={(to) => set({ to })} />
          <TextField
            label="Reply to"
            placeholder="Anonymous"
            value={value.replyTo}
            onChange={(replyTo) => set({ replyTo })}
          />
          <Switch checked={value.mustUnderstand ?? false} onChange={(mustUnderstand) => set({ mustUnderstand })}>
            Mark Action and To as mustUnderstand
          </Switch>
        </>
      )}
    </>
  );
}
