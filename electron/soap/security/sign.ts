import { LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import type { SecuritySettings } from '#shared/workspace/connection';
import { applyEdits, insertChild, setAttributes } from '../xml/edits';
import { attribute, type XmlElement } from '../xml/element';
import { namespaces } from '../xml/names';
import { binaryToken, tokenReference } from './key-reference';
import { pemOf, type Identity } from './keystore';
import { newId, reread, writeCompactly } from './secured-envelope';
import { signedXml } from './signed-xml';
import { forSignatureLibrary, uris, wsu } from './vocabulary';

const algorithms = {
  'rsa-sha256': { signature: 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha256', digest: `${uris.xenc}sha256` },
  'rsa-sha512': { signature: 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha512', digest: `${uris.xenc}sha512` },
  'rsa-sha1': { signature: `${uris.ds}rsa-sha1`, digest: `${uris.ds}sha1` },
};

/** A part is the Body, a header or a token by its local name, or `Addressing` for all headers of WS-Addressing. */
function partsNamed(envelope: ReturnType<typeof reread>, names: readonly string[] | undefined): XmlElement[] {
  const { body, header, security } = envelope;
  const candidates = [body, ...security.children, ...(header?.children.filter((each) => each !== security) ?? [])];
  const isAddressing = ({ namespace }: XmlElement): boolean =>
    namespace === namespaces.addressing || namespace === namespaces.addressing2004;
  const parts = (names?.length ? names : ['Body', 'Timestamp', 'Addressing']).flatMap((name) => {
    const found = candidates.filter((each) => each.local === name || (name === 'Addressing' && isAddressing(each)));
    if (found.length > 0 || !names?.length) return found;
    throw new LatherError(
      'invalid-value',
      `The request has no part named ${name} to sign.`,
      `It has ${listOf(
        candidates.map(({ local }) => local),
        'and',
      )}.`,
    );
  });
  return [...new Set(parts)];
}

/** The library computes the signature, and it is spliced in, so that the rest of the text stays as it is. */
export function sign(
  unsigned: string,
  { parts: names, keyIdentifier = 'token', algorithm = 'rsa-sha256' }: NonNullable<SecuritySettings['sign']>,
  { key, chain: [certificate] }: Identity,
): string {
  if (key.asymmetricKeyType !== 'rsa')
    throw new LatherError(
      'invalid-value',
      `Lather signs with RSA, and this is an ${key.asymmetricKeyType?.toUpperCase()} key.`,
      'Choose another keystore.',
    );
  const tokenId = newId('X509');
  const { security } = reread(unsigned);
  const withToken =
    keyIdentifier === 'token'
      ? applyEdits(unsigned, [
          insertChild(security, security.children.at(-1), writeCompactly(binaryToken(certificate, tokenId), security)),
        ])
      : unsigned;

  // An assertion has an id of its own, and must not be given another.
  const parts = partsNamed(reread(withToken), names).map((part) => ({
    part,
    own: attribute(part, 'Id', uris.wsu) ?? (part.local === 'Assertion' ? attribute(part, 'ID') : undefined),
    given: newId(part.local),
  }));
  const identified = applyEdits(
    withToken,
    parts.flatMap(({ part, own, given }) => (own ? [] : setAttributes(part, [[wsu('Id'), given]]))),
  );

  const reference = writeCompactly(tokenReference(certificate, keyIdentifier, tokenId));
  const signer = signedXml({
    idMode: 'wssecurity',
    privateKey: pemOf(key),
    signatureAlgorithm: algorithms[algorithm].signature,
    canonicalizationAlgorithm: uris.exclusiveC14n,
    getKeyInfoContent: () => reference,
  });
  for (const { own, given } of parts) {
    signer.addReference({
      xpath: `//*[@*[local-name()='Id' or local-name()='ID']='${(own ?? given).replaceAll("'", '')}']`,
      transforms: [uris.exclusiveC14n],
      digestAlgorithm: algorithms[algorithm].digest,
    });
  }
  signer.computeSignature(forSignatureLibrary(identified), {
    prefix: 'ds',
    location: { reference: `/*/*[local-name()='Header']/*[local-name()='Security'][1]`, action: 'append' },
  });
  const target = reread(identified).security;
  const after = target.children.at(-1);
  // The signature is inserted without a line break, which would change the Security header after it was signed.
  return applyEdits(identified, [
    after
      ? { start: after.end, end: after.end, text: signer.getSignatureXml() }
      : insertChild(target, undefined, signer.getSignatureXml()),
  ]);
}
