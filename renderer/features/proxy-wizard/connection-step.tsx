import type { ReactNode } from 'react';
import { withScheme } from '#shared/addresses';
import type { Settings } from '#shared/workspace/scope';
import { Button, Section } from '../../ui/controls';
import { AuthFields, ProxyFields, TlsFields } from '../connection/http-fields';
import { unlessEmpty } from '../../parts/parse';
import { isPlainPort, type WsdlSource } from './use-source';

/** The group of settings that can fix each error code. */
const remedies: Record<string, string | undefined> = {
  unauthorized: 'auth',
  proxy: 'proxy',
  'proxy-unreachable': 'proxy',
  tls: 'tls',
  'tls-certificate': 'tls',
  'tls-protocol': 'tls',
};

/**
 * The credentials, proxy and TLS settings for reading the WSDL. Each group appears when an error calls for it. The
 * settings are saved with the service.
 */
export function ConnectionStep({ source, all }: { source: WsdlSource; all: boolean }): ReactNode {
  const { settings, error } = source;
  const remedy = isPlainPort(error) ? undefined : remedies[error?.code ?? ''];
  const shows = (group: 'auth' | 'proxy' | 'tls'): boolean => all || settings[group] !== undefined || remedy === group;
  const owner = /\/\/(?:[^/@]*@)?([^/:]+)/.exec(withScheme(source.typed.trim()))?.[1] ?? 'service';
  const set = (changes: Settings): void => source.setSettings({ ...settings, ...changes });
  if (!shows('auth') && !shows('proxy') && !shows('tls')) return null;
  return (
    <div className="card stack" style={{ gap: 'var(--space-16)' }}>
      {shows('auth') && (
        <Section title="Credentials">
          <AuthFields owner={owner} value={settings.auth ?? { type: 'auto' }} onChange={(auth) => set({ auth })} />
        </Section>
      )}
      {shows('proxy') && (
        <Section title="Proxy">
          <ProxyFields
            owner={owner}
            value={settings.proxy ?? { mode: 'system' }}
            onChange={(proxy) => set({ proxy })}
          />
        </Section>
      )}
      {shows('tls') && (
        <Section title="TLS">
          <TlsFields owner={owner} value={settings.tls ?? {}} onChange={(tls) => set({ tls: unlessEmpty(tls) })} />
        </Section>
      )}
      <p>
        <Button onClick={() => source.load()}>Load with these</Button>
      </p>
    </div>
  );
}
