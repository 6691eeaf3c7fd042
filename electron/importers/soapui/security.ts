import { posix } from 'node:path';
import {
  encryptionAlgorithms,
  signatureAlgorithms,
  type KeyIdentifier,
  type SecuritySettings,
  type TlsSettings,
} from '#shared/workspace/connection';
import { child, childrenNamed, type XmlElement } from '../../soap/xml/element';
import { attributeAt, entriesIn, flagAt, textAt, type Config } from './config';
import { passwordName, type Credentials } from './credentials';
import type { Translator } from './expansions';
import { nearbyFile, outsidePath, pathIn, rootAdvice } from './nearby-files';
import { render } from './template';

const keyIdentifiers = new Map<number, KeyIdentifier>([
  [0, 'issuer-serial'],
  [1, 'token'],
  [2, 'issuer-serial'],
  [3, 'certificate'],
  [4, 'subject-key'],
  [8, 'thumbprint'],
]);

const containerOf = ({ site }: Translator): Config => child(site.reading.root, 'wssContainer');

/** A keystore by its file's name. It stays where it is: a key does not belong in a workspace. */
export async function keystoreOf(name: string, translator: Translator): Promise<TlsSettings | undefined> {
  if (!name) return undefined;
  const { reading } = translator.site;
  const crypto = childrenNamed(containerOf(translator), 'crypto').find(
    (each) => posix.basename(pathIn(textAt(each, 'source'))) === name,
  );
  if (!crypto) {
    translator.problems.add(`The project has no keystore ${name}.`);
    return undefined;
  }
  const source = translator.constant(textAt(crypto, 'source'));
  const nearby = await nearbyFile(reading, source);
  const path = nearby ?? outsidePath(reading, source);
  if (nearby) {
    reading.keystores.add(nearby);
    reading.note(`The keystore ${name} stays at ${path}. Lather asks before it uses a file outside the workspace.`);
  } else {
    reading.skip(
      `The keystore ${name}`,
      `It is not in the project's folder. It is looked for at ${path}, once you allow that.${rootAdvice(reading, source)}`,
    );
  }
  return {
    certificate: render([path], reading, 'text'),
    passphrase: translator.secret(textAt(crypto, 'password'), `${name}.passphrase`) || undefined,
  };
}

/** The supported algorithm that a URI names, or else `usual`. Lather names algorithms by the end of their URIs. */
function algorithmOf<Name extends string>(
  uri: string,
  names: readonly Name[],
  usual: Name,
  translator: Translator,
): Name {
  const name = names.find((each) => uri.trim().endsWith(`#${each}`));
  if (!name && /[#:]/.test(uri)) translator.warnings.add(`The algorithm ${uri} is not supported, so ${usual} is used.`);
  return name ?? usual;
}

function keyIdentifierOf(config: Config, translator: Translator): KeyIdentifier {
  const known = keyIdentifiers.get(Number(textAt(config, 'keyIdentifierType')));
  if (!known)
    translator.warnings.add('Its kind of key identifier is not supported, so the issuer and serial number are used.');
  return known ?? 'issuer-serial';
}

function partsOf(config: Config, name: string): string[] {
  return childrenNamed(config, name).map(({ text }) => {
    const part = new Map(entriesIn(text));
    return part.get('id') ? `#${part.get('id')}` : (part.get('name') ?? '');
  });
}

function tokenOf(user: string, password: string, digest: boolean, translator: Translator): SecuritySettings {
  const secret = translator.secret(password, passwordName(user));
  return { usernameToken: { user: translator.text(user), password: secret, digest } };
}

async function entryOf(entry: XmlElement, outgoing: XmlElement, translator: Translator): Promise<SecuritySettings> {
  const { warnings, problems } = translator;
  const config = child(entry, 'configuration');
  const type = attributeAt(entry, 'type');
  switch (type) {
    case 'Username': {
      const own = (name: string): string => attributeAt(entry, name) || textAt(outgoing, name);
      const passwordType = textAt(config, 'passwordType');
      if (passwordType === 'PasswordDigest Ext')
        problems.add("PasswordDigest Ext is not supported. Give the Base64 of the password's SHA-1 as the password.");
      if (!flagAt(config, 'addNonce', true) || !flagAt(config, 'addCreated', true))
        warnings.add('Its UsernameToken is sent with a nonce and a time of creation, which the project leaves out.');
      return tokenOf(own('username'), own('password'), passwordType !== 'PasswordText', translator);
    }
    case 'Timestamp': {
      const seconds = Number(textAt(config, 'timeToLive'));
      return seconds > 0 && Number.isFinite(seconds) ? { timestamp: seconds } : {};
    }
    case 'Signature': {
      const alias = attributeAt(entry, 'username');
      if (alias) translator.site.reading.note(`The key alias ${alias} is left out: a keystore's first key signs.`);
      const parts = partsOf(config, 'signaturePart').filter(Boolean);
      const names = parts.filter((part) => !part.startsWith('#'));
      if (names.length < parts.length) warnings.add('A part that is named by its id is not signed.');
      return {
        ...(await keystoreOf(textAt(config, 'crypto'), translator)),
        sign: {
          parts: names.length > 0 ? names : ['Body'],
          keyIdentifier: keyIdentifierOf(config, translator),
          algorithm: algorithmOf(textAt(config, 'signatureAlgorithm'), signatureAlgorithms, 'rsa-sha1', translator),
        },
      };
    }
    case 'Encryption': {
      const { certificate, passphrase } = (await keystoreOf(textAt(config, 'crypto'), translator)) ?? {};
      const alias = attributeAt(entry, 'username') || textAt(outgoing, 'username');
      warnings.add(
        `The Body is encrypted for the keystore's first certificate. If that is not ${alias || 'the recipient'}, export it and choose it as the recipient.`,
      );
      if (partsOf(config, 'encryptionPart').some((part) => part !== 'Body'))
        warnings.add('The whole Body is encrypted, in place of the parts that were listed.');
      const algorithm = algorithmOf(
        textAt(config, 'symmetricEncAlgorithm'),
        encryptionAlgorithms,
        'aes128-cbc',
        translator,
      );
      return {
        passphrase,
        encrypt: { recipient: certificate, keyIdentifier: keyIdentifierOf(config, translator), algorithm },
      };
    }
    case 'SAML (XML)':
      return { saml: translator.text(textAt(config, 'samlAssertion')) };
    default:
      problems.add(`Its WS-Security entry ${type} is not supported.`);
      return {};
  }
}

export async function securityOf(
  credentials: Credentials,
  translator: Translator,
): Promise<SecuritySettings | undefined> {
  const { username, password, wssType, wssTimeToLive, outgoingWss, incomingWss } = credentials;
  const named = (kind: string, name: string): Config => {
    const found = childrenNamed(containerOf(translator), kind).find((each) => name && textAt(each, 'name') === name);
    if (name && !found) translator.warnings.add(`The project has no ${kind} WS-Security configuration ${name}.`);
    return found;
  };
  let security: SecuritySettings = {};
  if (/^Password/.test(wssType) && username && password)
    security = tokenOf(username, password, wssType === 'PasswordDigest', translator);
  const seconds = Number(translator.constant(wssTimeToLive));
  if (seconds > 0 && Number.isFinite(seconds)) security.timestamp = seconds;

  const outgoing = named('outgoing', outgoingWss);
  for (const entry of childrenNamed(outgoing, 'entry')) {
    const added = await entryOf(entry, outgoing ?? entry, translator);
    if (added.sign && security.encrypt)
      translator.warnings.add('It is signed first and then encrypted, not the other way round.');
    // Lather has one passphrase for all keystores, so that of the user's own key takes priority.
    security = {
      ...security,
      ...added,
      passphrase: (added.certificate && added.passphrase) || security.passphrase || added.passphrase,
    };
  }
  if (outgoing) security.mustUnderstand = flagAt(outgoing, 'mustUnderstand');
  if (attributeAt(outgoing, 'actor')) translator.warnings.add('The actor of its Security header is left out.');

  const incoming = named('incoming', incomingWss);
  if (!security.certificate) Object.assign(security, await keystoreOf(textAt(incoming, 'decryptCrypto'), translator));
  const signers = await keystoreOf(textAt(incoming, 'signatureCrypto'), translator);
  if (signers?.certificate) {
    security.trust = [signers.certificate];
    security.passphrase ??= signers.passphrase;
  }
  return Object.keys(security).length > 0 ? security : undefined;
}
