import { headerValue, type HeaderList } from '#shared/http';
import { listOf, shorten } from '#shared/text';
import { envelopeIn, envelopeNamespaces } from '../soap/message/envelope';
import { serializationRoots } from '../soap/message/instance';
import { announcedVersion } from '../soap/mime/content-type';
import type { Unpacked } from '../soap/mime/unpack';
import { describeContent } from '../soap/xml/describe-content';
import type { XmlElement } from '../soap/xml/element';
import { describeNamespace } from '../soap/xml/names';
import { readMessageXml } from '../soap/xml/read-message';
import { suggestion } from '../soap/xml/suggestion';
import type { MockReply } from './model';
import { refusal, versionMismatch } from './replies';
import { actionOf } from './request';
import type { Responder } from './responder';
import { fitOf, inNamespace, type MockRoute } from './routes';

export interface Routed<Target> {
  reply: MockReply;
  target?: Target;
  operation?: string;
}

/** Finds the operation among the mocks of one address, as Apache SOAP's router does by the target object URI. */
export async function route<Target extends { responder: Responder }>(
  targets: readonly Target[],
  headers: HeaderList,
  unpacked: Unpacked,
): Promise<Routed<Target>> {
  const only = targets.length === 1 ? targets[0] : undefined;
  const document = readMessageXml(unpacked.text, { nestingLevels: targets[0]?.responder.mock.limits.nestingLevels });
  const envelope = envelopeIn(document);
  const version = envelope?.version ?? announcedVersion(headerValue(headers, 'Content-Type'));
  const refuse = (problem: string): Routed<Target> => ({
    target: only,
    reply: refusal(version, 'sender', problem, only?.responder.mock),
  });

  if (!envelope && (document.wellFormed || !document.root))
    return refuse(`The request is ${describeContent(unpacked.text, document.root).description}, not a SOAP message.`);
  const findings = [...unpacked.findings, ...document.source.findings];
  const error = findings.find(({ severity, rule }) => severity === 'error' || rule === 'doctype');
  if (envelope?.wellFormed && error && envelope.root.namespace !== envelopeNamespaces[version])
    return { target: only, reply: versionMismatch(error.message, versionsOf(targets)) };
  if (error?.rule === 'doctype') return refuse('SOAP forbids a document type declaration.');
  if (error || !envelope?.body) return refuse(`Line ${error?.line ?? 1}: ${error?.message}`);

  const received = { headers, unpacked, envelope };
  const roots = serializationRoots(envelope.body, true);
  const [first] = roots;
  const matching: { target: Target; route: MockRoute }[] = [];
  for (const target of targets)
    for (const each of target.responder.routes().get(first?.local ?? '') ?? [])
      if (inNamespace(each, first)) matching.push({ target, route: each });
  const candidates = matching.filter((each) => (each.route.operation?.soapVersion ?? version) === version);
  let [best] = candidates;
  if (best && candidates.length > 1) {
    const action = actionOf(received);
    const fits = candidates.map((each) => fitOf(each.route, roots, action));
    best = candidates[fits.indexOf(Math.max(...fits))];
  }
  if (best) {
    const { target, route: found } = best;
    return { target, operation: found.name, reply: await target.responder.answer(found, received) };
  }
  // Any route that is left has the right element, but the other version of SOAP.
  const [other] = matching;
  if (!other) return refuse(explainUnknown(first, targets));
  const wanted = version === '1.1' ? '1.2' : '1.1';
  const problem = `${other.route.name} takes SOAP ${wanted}, but the envelope is SOAP ${version}.`;
  return { target: other.target, operation: other.route.name, reply: versionMismatch(problem, [wanted]) };
}

function versionsOf(targets: readonly { responder: Responder }[]): ('1.1' | '1.2')[] {
  const versions = targets.flatMap(
    ({ responder }) => responder.mock.definition?.bindings.map(({ soapVersion }) => soapVersion) ?? [],
  );
  return (['1.2', '1.1'] as const).filter((each) => versions.length === 0 || versions.includes(each));
}

function explainUnknown(first: XmlElement | undefined, targets: readonly { responder: Responder }[]): string {
  if (!first) return 'The Body is empty, and every operation here takes an element.';
  const all = targets.flatMap(({ responder }) => [...responder.routes()]);
  const namespacesOf = (routes: MockRoute[]): string[] => [
    ...new Set(routes.flatMap(({ namespace }) => namespace ?? [])),
  ];
  const local = shorten(first.local, 200);
  const where = describeNamespace(shorten(first.namespace, 200));
  const elsewhere = namespacesOf(all.flatMap(([name, routes]) => (name === first.local ? routes : [])));
  const names = [
    ...new Set(
      all
        .filter(([name, routes]) => name !== '' && routes.some((each) => inNamespace(each, first)))
        .map(([name]) => name),
    ),
  ];
  if (names.length > 0 && (elsewhere.length === 0 || targets.length > 1))
    return `No operation takes ${local} in ${where}. ${suggestion(local, names) ?? `There is ${listOf(names, 'and')}.`}`;
  if (elsewhere.length > 0) return `${local} must be in ${listOf(elsewhere.map(describeNamespace))}, not in ${where}.`;
  const deployed = namespacesOf(all.flatMap(([, routes]) => routes));
  return `No service is deployed here for ${where}.${deployed.length > 0 ? ` There is ${listOf(deployed, 'and')}.` : ''}`;
}
