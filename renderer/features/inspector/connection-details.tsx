import { Check, ShieldAlert, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ExchangeSummary } from '#shared/contract/exchanges';
import type { TextPosition } from '#shared/contract/inspector';
import type { CertificateInfo, SecurityReport } from '#shared/security';
import { formatDuration, listOf } from '#shared/text';
import { Button, Chip, Section } from '../../ui/controls';
import { SeverityIcon } from '../../ui/states';
import { endpointKey } from '../connection/http-fields';
import { send } from '../../actions/send';
import { changeScope } from '../../state/documents';
import { ownerOf } from './actions';
import type { InspectedExchange } from '../../state/inspected';

function Certificate({
  certificate: { subject, issuer, validFrom, validTo, names, fingerprint },
}: {
  certificate: CertificateInfo;
}): ReactNode {
  return (
    <div className="stack prose" style={{ gap: 0 }}>
      <code>{subject}</code>
      <span className="dim">
        {subject === issuer ? 'Self-signed' : `Issued by ${issuer}`}, valid from {validFrom.slice(0, 10)} to{' '}
        {validTo.slice(0, 10)}
        {names && `, for ${names}`}
      </span>
      <code className="dim cut" title={`SHA-256 ${fingerprint}`}>
        {fingerprint}
      </code>
    </div>
  );
}

const hopReasons = { redirect: 'redirect', challenge: 'asked for credentials', token: 'OAuth 2 token' };

export function RouteDetails({ summary: { route, hops, url, status, tls } }: { summary: ExchangeSummary }): ReactNode {
  return (
    <>
      <Section title="Route" hint={route}>
        {hops.map((hop, index) => (
          <details key={index}>
            <summary className="prose">
              <code>
                {hop.status} {hop.method} {hop.url}
              </code>{' '}
              <Chip>{hopReasons[hop.reason]}</Chip> <span className="dim">{formatDuration(hop.duration)}</span>
            </summary>
            <pre className="dim">
              {[
                ...hop.requestHeaders.map((header) => `> ${header.join(': ')}`),
                ...hop.headers.map((header) => `< ${header.join(': ')}`),
              ].join('\n')}
            </pre>
          </details>
        ))}
        <p className="mono prose">
          {status} {url}
        </p>
      </Section>
      {tls && (
        <Section title="TLS" hint={`${tls.protocol}, ${tls.cipher}`}>
          {tls.problem ? (
            <p className="problem">
              <SeverityIcon severity="warning" /> {tls.problem}
            </p>
          ) : (
            <p className="line">
              <Check className="ok" /> The certificate is verified.
            </p>
          )}
          {tls.chain.map((certificate, index) => (
            <div key={index} className="card">
              <Certificate certificate={certificate} />
            </div>
          ))}
        </Section>
      )}
    </>
  );
}

export function SecurityDetails({
  report: { signatures, decrypted, timestamp },
  onShow,
}: {
  report: SecurityReport;
  onShow: (place: TextPosition) => void;
}): ReactNode {
  return (
    <Section title="WS-Security" hint={signatures.length === 0 && 'The response is not signed.'}>
      {decrypted.length > 0 && <p>Decrypted: {listOf(decrypted, 'and')}.</p>}
      {timestamp && (
        <p className="dim">
          Created {timestamp.created}
          {timestamp.expires && `, expires ${timestamp.expires}`}
        </p>
      )}
      {signatures.map(({ valid, trusted, signer, algorithm, covered, uncovered }, index) => (
        <div key={index} className="card stack" role="group" aria-label="Signature">
          <h3 className={valid && trusted ? 'ok' : 'error'}>
            {valid ? 'A valid' : 'Not a valid'} signature ({algorithm}), from {trusted ? 'a trusted' : 'an untrusted'}{' '}
            signer
          </h3>
          {signer && <Certificate certificate={signer} />}
          <p className="line wrap">
            It covers{' '}
            {covered.map(({ path, line, column }, at) => (
              <Button key={at} look="link" onClick={() => onShow({ line, column })}>
                {path}
              </Button>
            ))}
          </p>
          {uncovered.length > 0 && <p className="warning">It does not cover {listOf(uncovered)}.</p>}
        </div>
      ))}
    </Section>
  );
}

/**
 * Warns of TLS and signature problems, and reports signing and decryption. It is shown above every view of a response.
 */
export function TrustBanner({
  summary: { security, tls, error },
  onDetails,
}: {
  summary: ExchangeSummary;
  onDetails: () => void;
}): ReactNode {
  const signatures = security?.signatures ?? [];
  const isReliable = signatures.every(({ valid, trusted }) => valid && trusted);
  const notes = [
    tls?.problem && !error && "The server's certificate is unverified, as you allowed.",
    signatures.length > 0 &&
      (isReliable ? `Signed by ${signatures[0]?.signer?.subject}.` : 'The signature cannot be relied on.'),
    Boolean(security?.decrypted.length) && 'Decrypted.',
  ].filter(Boolean);
  if (notes.length === 0) return null;
  return (
    <p className="banner line">
      {isReliable && !tls?.problem ? <ShieldCheck className="ok" /> : <ShieldAlert className="warning" />}
      <span className="grow cut">{notes.join(' ')}</span>
      <Button look="link" onClick={onDetails}>
        Show why
      </Button>
    </p>
  );
}

/** The list in the TLS settings that exempts an endpoint from this error, if there is one. */
function exceptionListFor(code: string | undefined): 'unverified' | 'oldProtocols' | undefined {
  if (code === 'tls-certificate') return 'unverified';
  if (code === 'tls-protocol') return 'oldProtocols';
  return undefined;
}

export function TlsRemedy({ subject }: { subject: InspectedExchange }): ReactNode {
  const { error, url } = subject.summary;
  const list = exceptionListFor(error?.code);
  if (!list) return null;
  const allow = async (): Promise<void> => {
    await changeScope(ownerOf(subject), ({ settings }) => ({
      settings: {
        ...settings,
        tls: { ...settings?.tls, [list]: [...new Set([...(settings?.tls?.[list] ?? []), endpointKey(url)])] },
      },
    }));
    await send(subject.request);
  };
  return (
    <p>
      <Button onClick={allow}>
        Allow {list === 'unverified' ? 'it' : 'old protocols'} for {endpointKey(url)} and send
      </Button>
    </p>
  );
}
