import type { RequestFile } from '#shared/workspace/files';
import type { HttpHeader, Settings } from '#shared/workspace/scope';
import { applyEdits, replaceContent } from '../../soap/xml/edits';
import { child, childrenNamed, descendants, type XmlElement } from '../../soap/xml/element';
import { readMessageXml } from '../../soap/xml/read-message';
import { holdsPassword, isTestData, testDataNote, type ImportedItem } from '../imported';
import { isCredentialHeader } from '../../secrets/names';
import { addressingOf } from './addressing';
import { attachmentsOf } from './attachments';
import {
  attributeAt,
  bodyOf,
  entriesIn,
  flagAt,
  isSet,
  nameOf,
  settingOf,
  textAt,
  withCarriageReturns,
} from './config';
import { authOf, credentialsOf, passwordName } from './credentials';
import { notesFrom } from './descriptions';
import { Translator } from './expansions';
import { httpStepHeaders } from './http-step';
import { endpointText, targetOf, type Interfaces, type RequestedOperation } from './interfaces';
import type { Pairs } from './reading';
import { keystoreOf, securityOf } from './security';
import { within, type Fields, type Site } from './site';

export const damagedBody = 'Its compressed body is damaged.';

export const isJms = ({ endpoint }: Fields): boolean => /^jms:/i.test(endpoint);

const unsupportedSettings = Object.entries({
  remove_empty_content: 'Empty elements are sent: Lather does not remove them.',
  'strip-whitespaces': 'White space is sent as it is written: Lather does not strip it.',
  skip_soap_action: 'The SOAP action is sent empty, and not left out.',
});

/** The fields of a request, or undefined if its body cannot be read. */
export function fieldsOf(call: XmlElement, site: Site): Fields | undefined {
  const { sizeBudget, choices } = site.reading;
  const body = bodyOf(child(call, 'request'), sizeBudget);
  if (body === undefined) return undefined;
  const credentials = child(call, 'credentials');
  return {
    request: withConcealedPasswords(withCarriageReturns(body), site),
    endpoint: choices?.endpoint ?? textAt(call, 'endpoint').trim(),
    username: textAt(credentials, 'username'),
    password: textAt(credentials, 'password'),
    domain: textAt(credentials, 'domain'),
  };
}

/**
 * Moves each literal password in a header into a secret. A property that is used as a password becomes a secret too.
 */
function withConcealedPasswords(envelope: string, site: Site): string {
  const { root } = /passw|pwd/i.test(envelope) ? readMessageXml(envelope) : {};
  const edits = [...(root ? descendants(root) : [])].filter(holdsPassword).flatMap((element) => {
    const { parent, text } = element;
    const translator = new Translator(site);
    const value = text.trim();
    const isOnlyExpansions = value.startsWith('${') && value.endsWith('}') && !/\}(?!\$\{|$)/.test(value);
    if (isOnlyExpansions) {
      translator.secretTemplate(value, 'password');
      return [];
    }
    const holder = site.scopes.project;
    if (isTestData(element)) site.reading.note(testDataNote(site.place, element));
    if (!holder || isTestData(element)) return [];
    const name = passwordName(textAt(parent, 'Username').trim());
    // No expansion can name this key. The password is in hex because property names ignore case.
    const key = `#${name}#${Buffer.from(text).toString('hex')}`;
    const property = holder.find(key) ?? holder.add(name, text);
    holder.share(key, property);
    return replaceContent(element, site.all.slotFor(property, true));
  });
  return applyEdits(envelope, edits);
}

export function headersOf(pairs: Pairs, translator: Translator, conceal: boolean): HttpHeader[] | undefined {
  const headers = pairs.map(([name, value]) => ({
    name: translator.text(name),
    value: conceal && isCredentialHeader(name) ? translator.secret(value, name) : translator.text(value),
  }));
  return headers.length > 0 ? headers : undefined;
}

/** Converts a saved request or a step's request. Problems and warnings are collected in the translator. */
export async function requestOf(
  call: XmlElement,
  fields: Fields,
  { owner, config, operation }: RequestedOperation,
  translator: Translator,
): Promise<Partial<RequestFile> & { envelope: string }> {
  const { site, warnings, problems } = translator;
  const credentials = credentialsOf(call, fields, site);
  const { addressing, headers } = addressingOf(call, translator);
  const timeout = Number(translator.constant(attributeAt(call, 'timeout')));
  const charset = textAt(call, 'encoding').trim();
  const settings: Settings = {
    timeout: timeout > 0 && Number.isFinite(timeout) ? timeout / 1000 : undefined,
    auth: authOf(call, credentials, translator),
    tls: await keystoreOf(attributeAt(call, 'sslKeystore'), translator),
    security: await securityOf(credentials, translator),
    addressing,
    mtom: isSet(call, 'enable-mtom') && (isSet(call, 'force_mtom') || child(call, 'attachment')) ? true : undefined,
    charset: /^(utf-?8)?$/i.test(charset) ? undefined : charset,
    followRedirects: settingOf(call, 'follow-redirects').trim() === 'false' ? false : undefined,
  };
  for (const [setting, why] of unsupportedSettings) if (isSet(call, setting)) warnings.add(why);
  if (settingOf(call, 'bind_address')) warnings.add('The local address to send from is left out.');
  if (settingOf(call, 'dump-file')) warnings.add('The response is not written to its dump file.');
  if (isJms(fields)) problems.add('It is sent over JMS, which Lather has no equal of.');
  if (flagAt(call, 'useWsReliableMessaging')) warnings.add('WS-ReliableMessaging is not supported.');
  if (isSet(call, 'enable_inline_files') && />\s*file:/.test(fields.request))
    problems.add('It names a file with file:, which a project may not read. Add the file as an attachment.');

  const action = isSet(call, 'skip_soap_action') ? '' : config && attributeAt(config, 'action');
  const usual = owner && (fields.endpoint === '' || fields.endpoint === owner.endpoint);
  const endpoint = endpointText(usual ? owner.endpoint : fields.endpoint, translator);
  const attachments = await attachmentsOf(call, fields.request, translator);
  const added = site.reading.choices?.headers ?? [];
  const own = [...entriesIn(settingOf(call, 'request-headers')), ...httpStepHeaders(call, site)].filter(
    ([name]) => !added.some(([other]) => other.toLowerCase() === name.toLowerCase()),
  );
  return {
    service: owner?.service,
    binding: owner?.binding?.name,
    operation: operation?.id ?? (attributeAt(config, 'name') || undefined),
    endpoint: usual ? `{{${owner.variable}}}` : endpoint,
    action: action === undefined || action === operation?.action ? undefined : translator.text(action),
    settings: Object.values(settings).some((value) => value !== undefined) ? settings : undefined,
    httpHeaders: headersOf([...own, ...added], translator, true),
    soapHeaders: headers,
    attachments: attachments.length > 0 ? attachments : undefined,
    envelope: translator.markup(fields.request, isSet(call, 'entitizeProperties')),
  };
}

/** A collection for each interface that has saved requests, with a folder for each operation. */
export async function readSavedRequests(project: Site, interfaces: Interfaces): Promise<void> {
  for (const [name, { element }] of interfaces) {
    const folders: ImportedItem[] = [];
    for (const operation of childrenNamed(element, 'operation')) {
      const items: ImportedItem[] = [];
      for (const call of childrenNamed(operation, 'call')) {
        const site = within(project, [name, nameOf(operation), nameOf(call)].join(' / '));
        const translator = new Translator(site);
        const fields = fieldsOf(call, site);
        const target = targetOf(interfaces, name, nameOf(operation));
        if (fields)
          items.push({
            file: {
              name: nameOf(call),
              notes: notesFrom(project.reading, call),
              ...(await requestOf(call, fields, target, translator)),
            },
          });
        else translator.problems.add(damagedBody);
        translator.report();
      }
      if (items.length > 0)
        folders.push({ file: { name: nameOf(operation), notes: notesFrom(project.reading, operation) }, items });
    }
    if (folders.length > 0) project.reading.imported.collections.push({ file: { name }, items: folders });
  }
}
