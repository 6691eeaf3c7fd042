import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { LatherError, messageOf } from '#shared/errors';
import { decodeXmlBytes } from '../xml/charset';

export interface Keystore {
  keys: KeyObject[];
  certificates: X509Certificate[];
}

export interface Identity {
  key: KeyObject;
  /** The key's own certificate first. */
  chain: [X509Certificate, ...X509Certificate[]];
}

const wrongPassphrase = (file: string, given: string): LatherError =>
  new LatherError(
    'invalid-file',
    given ? 'The passphrase does not open this file.' : 'This file needs a passphrase.',
    'Give it beside the certificate, or with --passphrase.',
    { file },
  );

/** The keys and certificates in PEM, DER, PKCS#12 or JKS, told apart by their content. */
export async function readKeystore(bytes: Buffer, passphrase: string, file: string): Promise<Keystore> {
  try {
    if (bytes.toString('hex', 0, 4) === 'feedfeed') return await readJks(bytes, passphrase, file);
    const { text } = decodeXmlBytes(bytes);
    if (text.includes('-----BEGIN')) return readPem(text, passphrase, file);
    // A PKCS#12 file starts with its version, 3. A certificate starts with another sequence.
    if (/^30(80|81..|82....|83......)020103/.test(bytes.toString('hex', 0, 8)))
      return await readPkcs12(bytes, passphrase, file);
    return { keys: [], certificates: [new X509Certificate(bytes)] };
  } catch (error) {
    if (error instanceof LatherError) throw error;
    throw new LatherError(
      'invalid-file',
      `This is not a certificate or a keystore that Lather can read (${messageOf(error)}).`,
      'Use PEM, DER, PKCS#12 (.p12, .pfx) or JKS.',
      { file },
    );
  }
}

function readPem(text: string, passphrase: string, file: string): Keystore {
  const store: Keystore = { keys: [], certificates: [] };
  for (const [block, label = ''] of text.matchAll(/-----BEGIN ([A-Z\d ]+)-----.*?-----END \1-----/gs)) {
    const pem = block.replace(/(?:(?<![ \t])[ \t]+)?(?:\r\n?|\n)[ \t]*/g, '\n');
    if (label.endsWith('CERTIFICATE')) store.certificates.push(new X509Certificate(pem));
    if (!label.endsWith('PRIVATE KEY')) continue;
    try {
      store.keys.push(createPrivateKey({ key: pem, passphrase }));
    } catch (error) {
      throw pem.includes('ENCRYPTED') ? wrongPassphrase(file, passphrase) : error;
    }
  }
  return store;
}

/**
 * Uses node-forge, because neither OpenSSL 3 nor BoringSSL reads every cipher that such files have been written with.
 */
async function readPkcs12(bytes: Buffer, passphrase: string, file: string): Promise<Keystore> {
  const { asn1, pkcs12, pki } = (await import('node-forge')).default;
  const der = (node: Parameters<typeof asn1.toDer>[0]): Buffer => Buffer.from(asn1.toDer(node).getBytes(), 'latin1');
  const open = (password: string, skipMac = false): ReturnType<typeof pkcs12.pkcs12FromAsn1> => {
    const root = asn1.fromDer(bytes.toString('latin1'), false);
    if (skipMac && Array.isArray(root.value)) root.value.length = 2;
    return pkcs12.pkcs12FromAsn1(root, false, password);
  };
  let opened;
  try {
    opened = open(passphrase);
  } catch (error) {
    if (/MAC could not|Invalid password/i.test(messageOf(error))) throw wrongPassphrase(file, passphrase);
    // The MAC check has passed. It takes the passphrase as UTF-16 but AES takes it as UTF-8, so the retry skips the
    // MAC.
    opened = open(Buffer.from(passphrase).toString('latin1'), true);
  }
  const store: Keystore = { keys: [], certificates: [] };
  // The library understands only RSA, and leaves anything else as ASN.1.
  for (const { type, key, cert, asn1: other } of opened.safeContents.flatMap(({ safeBags }) => safeBags)) {
    if (type === pki.oids.certBag)
      store.certificates.push(new X509Certificate(der(cert ? pki.certificateToAsn1(cert) : other)));
    else if (key) store.keys.push(createPrivateKey(pki.privateKeyToPem(key)));
    else if (other) store.keys.push(createPrivateKey({ key: der(other), format: 'der', type: 'pkcs8' }));
  }
  return store;
}

async function readJks(bytes: Buffer, passphrase: string, file: string): Promise<Keystore> {
  const { toPem } = (await import('jks-js')).default;
  try {
    return readPem(
      Object.values(toPem(bytes, passphrase))
        .flatMap(({ key, cert, ca }) => [key, cert, ca])
        .join('\n'),
      '',
      file,
    );
  } catch (error) {
    throw /password|recover/i.test(messageOf(error)) ? wrongPassphrase(file, passphrase) : error;
  }
}

/** The first key that has a certificate, with that certificate and its issuers. */
export function identityIn({ keys, certificates }: Keystore, file: string): Identity {
  for (const key of keys) {
    const own = certificates.find((certificate) => certificate.checkPrivateKey(key));
    if (own) return { key, chain: chainOf(own, certificates) };
  }
  const cause =
    keys.length === 0
      ? 'There is no private key in this file.'
      : 'There is no certificate for the private key in this file.';
  throw new LatherError(
    'invalid-file',
    cause,
    'Give a keystore that holds both, or the certificate and its key (--key) as two files.',
    { file },
  );
}

export function chainOf(certificate: X509Certificate, candidates: readonly X509Certificate[]): Identity['chain'] {
  const chain: Identity['chain'] = [certificate];
  for (const issued of chain) {
    const issuer = candidates.find(
      (each) =>
        each.ca &&
        !chain.some(({ raw }) => raw.equals(each.raw)) &&
        each.subject === issued.issuer &&
        issued.verify(each.publicKey),
    );
    if (issuer) chain.push(issuer);
  }
  return chain;
}

export const pemOf = (key: KeyObject): string => key.export({ type: 'pkcs8', format: 'pem' }).toString();
