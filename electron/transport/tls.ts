import { X509Certificate } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { isIP, type Socket } from 'node:net';
import tls, { type DetailedPeerCertificate, type SecureContext, type TLSSocket } from 'node:tls';
import { lazy } from '#shared/collections';
import { LatherError, messageOf } from '#shared/errors';
import { certificateInfo } from '#shared/certificates';
import type { TlsInfo } from '#shared/security';
import type { TlsOptions } from './options';

const systemBundles = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];
const readIfThere = (path: string | undefined): string[] =>
  path && existsSync(path) ? [readFileSync(path, 'utf8')] : [];

/** Node can read the system's store from version 22.15. Before that, only a bundle file can stand in for it. */
const systemAuthorities = lazy((): string[] => {
  const runtime: object & { getCACertificates?: (type: 'system') => string[] } = tls;
  return runtime.getCACertificates?.('system') ?? readIfThere(systemBundles.find((path) => existsSync(path)));
});

const isListed = (endpoints: readonly string[] | undefined, endpoint: string): boolean =>
  endpoints?.some((each) => each === '*' || each.toLowerCase() === endpoint) === true;

/** Making a context reads hundreds of authorities, so the last few are kept. */
const contexts = new Map<string, SecureContext>();

function contextFor(
  { identity, authorities = [], systemAuthorities: system = true }: TlsOptions,
  old: boolean,
): SecureContext {
  const key = JSON.stringify([identity, authorities, system, old]);
  const known = contexts.get(key);
  if (known) return known;
  // OpenSSL also needs its security level lowered. BoringSSL, in Electron, has none and refuses the word.
  const legacy = {
    minVersion: 'TLSv1',
    ciphers: process.versions.electron ? 'ALL' : 'DEFAULT:@SECLEVEL=0',
    secureOptions: 4,
  } as const;
  const ca = [
    ...tls.rootCertificates,
    ...readIfThere(process.env.NODE_EXTRA_CA_CERTS),
    ...(system ? systemAuthorities() : []),
    ...authorities,
  ];
  try {
    const context = tls.createSecureContext({
      ca,
      key: identity?.key,
      cert: identity?.chain.join('\n'),
      ...(old ? legacy : {}),
    });
    if (contexts.size > 8) contexts.clear();
    contexts.set(key, context);
    return context;
  } catch (error) {
    throw new LatherError(
      'invalid-file',
      `The client certificate cannot be used: ${messageOf(error)}.`,
      'Its key may be too short. Allowing old protocols for the endpoint accepts that too.',
    );
  }
}

/** The handshake goes ahead whatever the certificate, so that the chain can be shown. `inspectTls` then judges it. */
export function startTls(socket: Socket, host: string, endpoint: string, options: TlsOptions): TLSSocket {
  const secureContext = contextFor(options, isListed(options.oldProtocols, endpoint));
  return tls.connect({
    socket,
    host,
    servername: isIP(host) ? undefined : host,
    secureContext,
    rejectUnauthorized: false,
  });
}

/** `refusal` is set if nothing may be sent on this connection. */
export function inspectTls(
  socket: TLSSocket,
  host: string,
  endpoint: string,
  options: TlsOptions,
): { info: TlsInfo; refusal?: LatherError } {
  const peers = new Set<DetailedPeerCertificate>();
  let peer: DetailedPeerCertificate | undefined = socket.getPeerCertificate(true);
  // A root certificate is its own issuer.
  while (peer?.raw && !peers.has(peer)) {
    peers.add(peer);
    peer = peer.issuerCertificate;
  }
  const chain = Array.from(peers, ({ raw }) => certificateInfo(new X509Certificate(raw)));
  const info = { protocol: socket.getProtocol() ?? '', cipher: socket.getCipher().name, chain };
  if (socket.authorized) return { info };

  const { problem, remedy } = explainCertificate(String(socket.authorizationError), chain, host);
  const hint = `${remedy}. Or allow an unverified certificate for this endpoint (--insecure).`;
  return {
    info: { ...info, problem },
    refusal: isListed(options.unverified, endpoint) ? undefined : new LatherError('tls-certificate', problem, hint),
  };
}

/** Says why a certificate does not verify, and what to do. `code` is Node's, such as `CERT_HAS_EXPIRED`. */
function explainCertificate(code: string, chain: TlsInfo['chain'], host: string): { problem: string; remedy: string } {
  const [own] = chain;
  if (code.includes('EXPIRED')) {
    const expired = chain.find(({ validTo }) => Date.parse(validTo) < Date.now()) ?? own;
    return {
      problem: `The certificate ${expired?.subject} expired on ${expired?.validTo.slice(0, 10)}.`,
      remedy: "Ask the server's owner to renew it",
    };
  }
  if (code.includes('NOT_YET')) {
    return {
      problem: `The certificate ${own?.subject} is not valid until ${own?.validFrom}.`,
      remedy: "Check this computer's clock",
    };
  }
  if (code.includes('ALTNAME')) {
    return {
      problem: `The certificate is for ${own?.names ?? own?.subject}, not for ${host}.`,
      remedy: 'Use one of those names in the address',
    };
  }
  if (/SELF_SIGNED|ISSUER|LEAF/.test(code)) {
    const issued = own?.subject === own?.issuer ? 'self-signed' : `issued by ${chain.at(-1)?.issuer}`;
    return {
      problem: `The certificate of ${host} is ${issued}, which this computer does not trust.`,
      remedy: 'Add its authority under TLS, or with --cacert',
    };
  }
  return { problem: `The certificate of ${host} does not verify (${code}).`, remedy: 'Look at its chain' };
}

const clientCertificateAlerts =
  /certificate (required|unknown|expired|revoked)|unknown ca|(bad|unsupported) certificate|access denied|decrypt error/;

/** What a failed handshake means, from the words that OpenSSL and BoringSSL have in common. */
export function explainHandshake(cause: string, host: string, hasIdentity: boolean): LatherError {
  const words = cause.toLowerCase().replaceAll('_', ' ');
  const oldHint = 'If it is an old server, allow old protocols for this endpoint (--old-tls).';
  if (/wrong version number|packet length too long|record layer failure/.test(words))
    return new LatherError('tls', `${host} does not speak HTTPS.`, 'Try the address with http.');
  if (/protocol version|unsupported protocol|legacy|too small|no (shared )?cipher|no protocols/.test(words)) {
    return new LatherError('tls-protocol', `${host} and Lather have no version or cipher of TLS in common.`, oldHint);
  }
  if (clientCertificateAlerts.test(words)) {
    const why = /expired|revoked/.exec(words)?.[0];
    return hasIdentity
      ? new LatherError(
          'tls',
          `${host} refused the client certificate: ${why ? `it is ${why}` : 'it does not trust its issuer'}.`,
          "Use one that the server's owner has issued or accepted.",
        )
      : new LatherError(
          'tls',
          `${host} requires a client certificate, and none was given.`,
          'Choose one under TLS, or with --cert.',
        );
  }
  if (words.includes('handshake failure')) {
    const likely = hasIdentity
      ? 'It may not accept the client certificate, or have no cipher in common.'
      : 'Most often that means that it requires a client certificate.';
    return new LatherError(
      'tls-protocol',
      `${host} ended the TLS handshake. ${likely}`,
      `Choose a client certificate under TLS, or with --cert. ${oldHint}`,
    );
  }
  return new LatherError('tls', `The secure connection to ${host} failed: ${cause}.`, oldHint);
}
