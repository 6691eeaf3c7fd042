import { LatherError } from '#shared/errors';
import { headerValue, type HeaderList } from '#shared/http';
import type { SoapVersion } from '#shared/values';
import { addHeaders } from '../soap/message/add-headers';
import { addressingHeaders } from '../soap/message/addressing';
import { envelopeIn, type Envelope } from '../soap/message/envelope';
import { parseContentType, quoted } from '../soap/mime/content-type';
import { secure, securesAnything } from '../soap/security/secure';
import { declaredEncoding } from '../soap/xml/charset';
import { namespaces } from '../soap/xml/names';
import { readMessageXml } from '../soap/xml/read-message';
import { buildRequest, parseAddress, type HttpRequest } from '../transport/request';
import { base64Of, filePart, includeOf, type FilePart } from './attachments';
import type { Call } from './call';
import {
  certificatesAt,
  expanded,
  identityOf,
  locateFile,
  securityOf,
  userHeadersOf,
} from '../settings/connection-settings';
import { expand } from '../settings/expand';
import { inheritedSetting, limitsOf } from '../settings/levels';
import { packagingOf, type Packaging } from '../settings/packaging';
import { packageRequest } from './package-request';
import { placeFiles } from './place-files';
import { headerBlocksOf } from './soap-headers';
import { restoreCarried } from './restore-carried';
import { preparePlain } from './prepare-plain';

export interface Prepared {
  request: HttpRequest;
  envelope: string;
  /** The attachments that travel beside it. */
  parts: FilePart[];
}

/**
 * Expands variables, adds headers, secures and packages. With nothing to add, a malformed envelope goes out as it is.
 */
export async function prepare(call: Call): Promise<Prepared> {
  if (call.kind === 'http') return preparePlain(call);
  const { levels, variables, operation } = call;
  const endpoint = expand(call.endpoint, variables, 'address');
  const action = expand(call.action ?? operation?.action ?? '', variables, 'text').replace(/^"(.*)"$/, '$1');
  const packaging = packagingOf(levels);
  const template = restoreCarried(call.envelope, variables, {
    registry: call.registry,
    layout: () => operation?.messages().input,
  });
  const withOwnHeaders = withSoapHeaders(expand(template, variables, 'xml'), call);
  const addressed = withAddressing(withOwnHeaders, call, endpoint, action);
  const { envelope, parts } = await withFilesAndSecurity(addressed, call, packaging);

  const own = userHeadersOf(call);
  const version = versionOf(envelope) ?? operation?.soapVersion ?? '1.1';
  const labelled =
    parseContentType(headerValue(own, 'Content-Type')).parameters.get('charset') ?? declaredEncoding(envelope);
  const charset = (labelled ?? inheritedSetting(levels, 'charset')?.value ?? 'utf-8').toLowerCase();
  const { body, contentType } = await packageRequest(envelope, parts, { packaging, version, charset, action });

  const standard: HeaderList = [['Content-Type', contentType]];
  if (version === '1.1') standard.push(['SOAPAction', quoted(action)]);
  if (call.keptConnection) standard.push(['Connection', 'keep-alive']);
  const headers = [...standard.filter(([name]) => headerValue(own, name) === undefined), ...own];
  return { request: buildRequest('POST', endpoint, headers, body), envelope, parts };
}

function requireEnvelope(text: string, { levels }: Call, what: string): Envelope {
  const envelope = envelopeIn(readMessageXml(text, limitsOf(levels)));
  if (envelope && (envelope.wellFormed || envelope.body)) return envelope;
  throw new LatherError(
    'not-soap',
    `${what} cannot be added, because the request is not a readable envelope.`,
    'Correct the envelope, or turn that off to send it as it is.',
  );
}

function withSoapHeaders(text: string, call: Call): string {
  const blocks = headerBlocksOf(call);
  return blocks.length > 0 ? addHeaders(requireEnvelope(text, call, 'The SOAP headers'), blocks) : text;
}

function withAddressing(text: string, call: Call, endpoint: string, action: string): string {
  const settings = expanded(inheritedSetting(call.levels, 'addressing')?.value, call);
  if (!settings || settings.version === 'none') return text;
  const envelope = requireEnvelope(text, call, 'WS-Addressing');
  const { origin, pathname, search } = parseAddress(endpoint);
  // Where there is a SOAP action, the WS-Addressing action must be the same.
  const addressingAction = action || (call.operation?.messages().addressingAction ?? '');
  return addHeaders(envelope, addressingHeaders(envelope, settings, origin + pathname + search, addressingAction));
}

async function withFilesAndSecurity(
  text: string,
  call: Call,
  packaging: Packaging,
): Promise<Pick<Prepared, 'envelope' | 'parts'>> {
  const settings = securityOf(call);
  const files: FilePart[] = [...(call.parts ?? [])];
  for (const each of expanded(call.attachments, call) ?? [])
    files.push(await filePart(each, await locateFile(each.file, 'sent', call), limitsOf(call.levels)));

  // A signature covers a file's base64, which MTOM takes out again afterwards. Encrypted base64 has to stay in.
  const secured = Boolean(settings.sign || settings.encrypt);
  const { xml, inline, named } = await placeFiles(text, files, call, { packaging, secured });
  let envelope = xml;
  if (securesAnything(settings)) {
    const [recipient] = await certificatesAt(
      settings.encrypt?.recipient ? [settings.encrypt.recipient] : [],
      settings.passphrase,
      call,
    );
    envelope = await secure(requireEnvelope(xml, call, 'WS-Security'), settings, {
      identity: settings.sign && (await identityOf(settings, call)),
      recipient,
    });
  }
  if (packaging === 'mtom' && !settings.encrypt) {
    for (const part of inline) {
      const content = `>${await base64Of(part)}</`;
      // Files with the same bytes share the first one's part.
      if (part.size === 0 || !envelope.includes(content)) continue;
      inline.delete(part);
      envelope = envelope.split(content).join(`>${includeOf(part)}</`);
    }
  }
  return { envelope, parts: files.filter((part) => !inline.has(part) || named.has(part)) };
}

/** The envelope decides, so that a tester can try the other version by changing one namespace. */
function versionOf(envelope: string): SoapVersion | undefined {
  const head = envelope.slice(0, 8192);
  // Most envelopes start like this, which saves a run from parsing each one.
  if (/^<([\w-]+):Envelope\s+xmlns:\1="http:\/\/schemas\.xmlsoap\.org\/soap\/envelope\/"/.test(head)) return '1.1';
  const { root } = readMessageXml(head, { nestingLevels: Infinity });
  if (root?.namespace === namespaces.envelope12) return '1.2';
  if (root?.namespace === namespaces.envelope11) return '1.1';
  return undefined;
}
