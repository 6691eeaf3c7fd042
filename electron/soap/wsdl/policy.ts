import type { Policy } from '#shared/policy';
import { attribute, attributeIn, child, descendants, isTrue, type XmlElement } from '../xml/element';

const mostAlternatives = 64;

/** Assertions that need nothing from a client beyond what Lather does anyway. */
const harmless =
  /^(Wss1[01]|Trust1[03]|SignedParts|EncryptedParts|HttpsToken|.*Compatibility|Utf816FFFECharacterEncoding)$/;

const unsupportedAssertions =
  /^(SymmetricBinding|(Issued|SecureConversation|Kerberos|SpnegoContext)Token|Require.*DerivedKeys|EncryptSignature)$/;

/** Each way to satisfy a policy expression, as a list of assertions: WS-Policy 1.5 section 4.3.6. */
function alternativesOf(node: XmlElement, find: (uri: string) => XmlElement | undefined, depth = 0): XmlElement[][] {
  const target = node.local === 'PolicyReference' ? find(attribute(node, 'URI') ?? '') : undefined;
  if (depth > 16) return [[]];
  if (target) return alternativesOf(target, find, depth + 1);
  if (!/^(Policy|All|ExactlyOne)$/.test(node.local))
    return isTrue(attributeIn(node, 'Optional')) || isTrue(attributeIn(node, 'Ignorable')) ? [[node], []] : [[node]];
  const branches = node.children.map((each) => alternativesOf(each, find, depth + 1));
  return node.local === 'ExactlyOne' && branches.length > 0
    ? branches.flat().slice(0, mostAlternatives)
    : branches.reduce(combine, [[]]);
}

const combine = (left: XmlElement[][], right: XmlElement[][]): XmlElement[][] =>
  left.flatMap((a) => right.map((b) => [...a, ...b])).slice(0, mostAlternatives);

function authSchemeOf(assertionName: string): Policy['auth'] {
  if (assertionName.startsWith('Basic')) return 'basic';
  if (assertionName.startsWith('Digest')) return 'digest';
  return 'ntlm';
}

function interpret(assertions: readonly XmlElement[]): Policy {
  const policy: Policy = { unmet: [] };
  for (const assertion of assertions) {
    const { local, namespace } = assertion;
    const inside = new Set(Array.from(descendants(assertion), (each) => each.local));
    const unsupported = [...inside].find((name) => unsupportedAssertions.test(name));
    if (unsupported) policy.unmet.push(unsupported);
    else if (local === 'Addressing' || local === 'UsingAddressing')
      policy.addressing = namespace.includes('/2004/08/') ? '2004/08' : '2005/08';
    else if (local === 'OptimizedMimeSerialization' || local === 'MTOM')
      policy.mtom = isTrue(attributeIn(assertion, 'Optional')) ? 'optional' : 'required';
    else if (/^(Basic|Digest|Ntlm|Negotiate)Authentication$/.test(local)) policy.auth = authSchemeOf(local);
    else if (/(Transport|Asymmetric)Binding$|SupportingTokens$/.test(local)) readSecurity(policy, assertion, inside);
    else if (!harmless.test(local))
      policy.unmet.push(local === 'PolicyReference' ? `the policy at ${attribute(assertion, 'URI')}` : local);
  }
  if (policy.sign && assertions.some((each) => each.local === 'EncryptedParts' && child(each, 'Body')))
    policy.encrypt = true;
  return { ...policy, unmet: [...new Set(policy.unmet)] };
}

function readSecurity(policy: Policy, assertion: XmlElement, inside: ReadonlySet<string>): void {
  if (inside.has('UsernameToken')) policy.usernameToken = inside.has('HashPassword') ? 'digest' : 'text';
  if (inside.has('IncludeTimestamp')) policy.timestamp = true;
  if (inside.has('X509Token')) policy.sign = true;
  if (inside.has('SamlToken')) policy.saml = true;
  const needsCertificate =
    inside.has('RequireClientCertificate') ||
    [...descendants(assertion)].some((each) => isTrue(attribute(each, 'RequireClientCertificate')));
  if (needsCertificate) policy.clientCertificate = true;
}

/** What the policies attached to a binding, its ports and its operations' inputs ask of a client. */
export function readPolicy(binding: XmlElement, ports: readonly XmlElement[], policies: readonly XmlElement[]): Policy {
  const find = (uri: string): XmlElement | undefined =>
    policies.find(
      (each) =>
        `#${attributeIn(each, 'Id') ?? attributeIn(each, 'id')}` === uri.replace(/^[^#]*#/, '#') ||
        attribute(each, 'Name') === uri,
    );
  // SOAP stacks attach the same policy to every operation, so only the first operation is read.
  const operation = child(binding, 'operation');
  const attached = [binding, ...ports, operation, child(operation, 'input')].flatMap((subject) => [
    ...(subject?.children.filter(({ local }) => /^(Policy|PolicyReference|UsingAddressing)$/.test(local)) ?? []),
    ...((subject && attributeIn(subject, 'PolicyURIs')?.match(/\S+/g)) ?? []).flatMap((uri) => find(uri) ?? []),
  ]);
  const alternatives = attached
    .map((node) => alternativesOf(node, find))
    .reduce(combine, [[]])
    .map(interpret);
  return alternatives.reduce((best, each) => (each.unmet.length < best.unmet.length ? each : best));
}
