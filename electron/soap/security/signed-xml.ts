import {
  C14nCanonicalization,
  C14nCanonicalizationWithComments,
  ExclusiveCanonicalization,
  ExclusiveCanonicalizationWithComments,
  SignedXml,
  type CanonicalizationOrTransformationAlgorithm,
  type SignedXmlOptions,
} from 'xml-crypto';

interface Named {
  prefix?: string | null;
  namespaceURI?: string | null;
  localName?: string;
}

type Canonicalizer = new () => CanonicalizationOrTransformationAlgorithm;

/** UTF-8 bytes sort as code points do. */
const byCodePoint = (a?: string | null, b?: string | null): number =>
  Buffer.compare(Buffer.from(a ?? ''), Buffer.from(b ?? ''));

/**
 * Canonical XML 1.0 section 2.2 sorts by code point. The library sorts prefixes by locale, which puts `m` before
 * `SOAP-ENV`, and attributes by namespace and name joined, so other stacks would compute another digest.
 */
const inStandardOrder = (Base: Canonicalizer): Canonicalizer =>
  class extends Base {
    nsCompare(a: Named, b: Named): number {
      return byCodePoint(a.prefix, b.prefix);
    }

    attrCompare(a: Named, b: Named): number {
      return byCodePoint(a.namespaceURI, b.namespaceURI) || byCodePoint(a.localName, b.localName);
    }
  };

const canonicalizers = Object.fromEntries(
  [
    C14nCanonicalization,
    C14nCanonicalizationWithComments,
    ExclusiveCanonicalization,
    ExclusiveCanonicalizationWithComments,
  ].map((Base) => [new Base().getAlgorithmName(), inStandardOrder(Base)]),
);

/** The signature library's signer and verifier, with its canonical form corrected. */
export function signedXml(options: SignedXmlOptions): SignedXml {
  const signed = new SignedXml(options);
  Object.assign(signed.CanonicalizationAlgorithms, canonicalizers);
  return signed;
}
