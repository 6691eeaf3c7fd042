import type { KeyObject, X509Certificate } from 'node:crypto';
import library from 'xml-encryption';
import type { SecuritySettings } from '#shared/workspace/connection';
import { applyEdits, insertChild, replaceContent } from '../xml/edits';
import { attribute, child, contentEnd, descendants, type XmlElement } from '../xml/element';
import { innerXml, outerXml } from '../xml/fragment';
import { readMessageXml } from '../xml/read-message';
import { element, markup, text, type ElementNode } from '../xml/writer';
import { binaryToken, tokenReference } from './key-reference';
import { pemOf } from './keystore';
import { newId, reread, writeCompactly } from './secured-envelope';
import { ds, uris, xenc } from './vocabulary';

const keyTransport = `${uris.xenc}rsa-oaep-mgf1p`;
const method = (Algorithm: string): ElementNode => element(xenc('EncryptionMethod'), { Algorithm });
const cipherData = (value = ''): ElementNode =>
  element(xenc('CipherData'), [], [element(xenc('CipherValue'), [], [text(value.trim())])]);

/** Replaces the Body's content, and puts its key in the Security header ahead of any signature. */
export async function encryptBody(
  xml: string,
  { algorithm = 'aes256-cbc', keyIdentifier = 'issuer-serial' }: NonNullable<SecuritySettings['encrypt']>,
  recipient: X509Certificate,
): Promise<string> {
  const { body, security } = reread(xml);
  if (body.children.length === 0) return xml;
  // The white space around the content may be signed too.
  const content = xml.slice(body.contentStart, contentEnd(body)).replace(/\S.*\S/s, () => innerXml(body));
  const encryptionAlgorithm = (algorithm.endsWith('gcm') ? uris.xenc11 : uris.xenc) + algorithm;
  // Most older services support only CBC, which the library refuses by default.
  const options = {
    rsa_pub: recipient.publicKey.export({ type: 'spki', format: 'pem' }).toString(),
    pem: recipient.toString(),
    encryptionAlgorithm,
    keyEncryptionAlgorithm: keyTransport,
    disallowEncryptionWithInsecureAlgorithm: false,
    warnInsecureAlgorithm: false,
  };
  const written = await new Promise<string>((resolve, reject) =>
    library.encrypt(content, options, (error, result = '') => (error ? reject(error) : resolve(result))),
  );

  // The library nests the key inside the data. WS-Security keeps the two apart.
  const { root } = readMessageXml(written.trim());
  const [key, data] = (root ? [...descendants(root)] : [])
    .filter(({ local }) => local === 'CipherValue')
    .map((each) => each.text);
  const dataId = newId('Data');
  const tokenId = newId('X509');
  const encryptedKey = element(xenc('EncryptedKey'), { Id: newId('Key') }, [
    method(keyTransport),
    element(ds('KeyInfo'), [], [tokenReference(recipient, keyIdentifier, tokenId)]),
    cipherData(key),
    element(xenc('ReferenceList'), [], [element(xenc('DataReference'), { URI: `#${dataId}` })]),
  ]);
  const added = [...(keyIdentifier === 'token' ? [binaryToken(recipient, tokenId)] : []), encryptedKey]
    .map((node) => writeCompactly(node, security))
    .join('');
  const encryptedData = element(xenc('EncryptedData'), { Id: dataId, Type: `${uris.xenc}Content` }, [
    method(encryptionAlgorithm),
    cipherData(data),
  ]);
  return applyEdits(xml, [
    insertChild(
      security,
      security.children.findLast(({ local }) => local !== 'Signature'),
      added,
    ),
    replaceContent(body, writeCompactly(encryptedData, body)),
  ]);
}

/** The plain text of an EncryptedData element. */
export function decrypt(data: XmlElement, encryptedKey: XmlElement, key: KeyObject): Promise<string> {
  const nested = element(
    xenc('EncryptedData'),
    [],
    [
      method(attribute(child(data, 'EncryptionMethod') ?? data, 'Algorithm') ?? ''),
      element(ds('KeyInfo'), [], [markup(outerXml(encryptedKey))]),
      cipherData(child(child(data, 'CipherData'), 'CipherValue')?.text),
    ],
  );
  const options = { key: pemOf(key), disallowDecryptionWithInsecureAlgorithm: false, warnInsecureAlgorithm: false };
  return new Promise((resolve, reject) =>
    library.decrypt(writeCompactly(nested), options, (error, result = '') => (error ? reject(error) : resolve(result))),
  );
}
