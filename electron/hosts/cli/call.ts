import { LatherError } from '#shared/errors';
import type { Finding } from '#shared/findings';
import { withoutPassword } from '#shared/http';
import type { Limits } from '#shared/limits';
import { formatBytes, formatDuration, listOf, shorten } from '#shared/text';
import type { SoapVersion } from '#shared/values';
import type { AddressingSettings } from '#shared/workspace/connection';
import type { Scope } from '#shared/workspace/scope';
import type { Call } from '../../exchange/call';
import { encodingOf, registryOf, type Level } from '../../settings/levels';
import { examineExchange } from '../../doctor/examine';
import { maskerFor } from '../../settings/call-masker';
import { sendCall } from '../../exchange/pipeline';
import { describePreview, maskedPreview } from '../../exchange/preview';
import { messageJson } from '../../exchange/read-body';
import { routerDefinition } from '../../soap/mapping/router-definition';
import { encodeHeaders, encodeMessage } from '../../soap/message/encode-message';
import { soapPrefixes } from '../../soap/message/envelope';
import type { InputObject } from '../../soap/message/input-value';
import { findOperation, usableMessages } from '../../soap/wsdl/find-operation';
import type { Binding, Operation } from '../../soap/wsdl/model';
import { unloadedImportsOf } from '../../soap/wsdl/unloaded-imports';
import { writeXml } from '../../soap/xml/writer';
import { fieldsOf } from '../../soap/xsd/fields';
import { Jar } from '../../transport/cookies';
import { CallArguments, type AttachmentFlags } from './call-arguments';
import { securityFrom, type SecurityFlags } from './connection-flags';
import { encodingFrom, type EncodingFlags } from './encoding-flags';
import { readXmlInput } from './input';
import { limitsFrom, loadWsdl, scopeFrom, warnOfMiscasedImports, type LoadingFlags } from './loading-flags';
import { mappingsFrom, warnOfUnusedMaps, type MappingFlags } from './mapping-flags';
import { describeFinding, exitCodes, print, printJson, reportError, showProgress, warn } from './output';
import { printMessage } from './print-message';
import { saveAttachments } from './save-attachments';
import { variablesFrom } from './variable-flags';
import { Guesses } from '../../soap/message/guesses';

interface Flags extends LoadingFlags, EncodingFlags, MappingFlags, SecurityFlags, AttachmentFlags {
  addressing?: AddressingSettings['version'];
  saveAttachments?: string;
  charset?: string;
  redirects?: boolean;
  args?: string;
  envelope?: string;
  soapHeader?: string[];

  binding?: string;
  endpoint?: string;
  action?: string;
  namespace?: string;
  soap?: SoapVersion;
  literalXml?: boolean;

  dryRun?: boolean;
  exact?: boolean;
}

export async function run(operands: string[], flags: Flags): Promise<number> {
  const limits = limitsFrom(flags);
  const guesses = new Guesses();
  const { call, unloaded } = await buildCall(operands, flags, limits, guesses);
  const masked = guesses.findings.map((each) => ({ ...each, message: maskerFor(call).text(each.message) }));
  for (const { message } of masked) warn(`Warning: ${message}`);
  if (flags.dryRun) {
    const preview = await maskedPreview(call);
    const { request, envelope } = preview;
    if (flags.json)
      printJson({
        method: request.method,
        url: withoutPassword(request.url),
        headers: Object.fromEntries(request.headers),
        envelope,
        findings: [...unloaded, ...masked],
      });
    else print([describePreview(preview)]);
    return exitCodes.success;
  }

  showProgress(`Calling ${maskerFor(call).address(withoutPassword(call.endpoint))}`);
  const { http, body, error } = await sendCall(call, {
    onProgress: (bytes, direction) => showProgress(`${formatBytes(bytes)} ${direction}`),
  });
  showProgress('');
  const { status = 0, statusText = '', body: bytes } = http.response ?? {};
  const masker = maskerFor(call, [], http);
  const routing = {
    route: http.route,
    hops: http.hops?.map(({ reason, url, status: answered }) => ({
      reason,
      url: masker.address(url),
      status: answered,
    })),
  };
  if (!flags.json) {
    for (const hop of routing.hops ?? []) {
      if (hop.reason === 'redirect') warn(`${hop.url} redirected with ${hop.status}.`);
    }
  }
  if (http.tls?.problem && !error) warn(`Warning: ${http.tls.problem}`);
  const { stack, findings: found } = await examineExchange(http, body, call);
  // Informational findings about other stacks are left to lather doctor.
  const findings = found
    .filter(({ severity, breaks }) => severity !== 'info' || !breaks)
    .map((each) => (each.part ? { ...each, message: masker.text(each.message) } : each));
  // A person has already been warned of these on standard error.
  if (flags.json) findings.unshift(...unloaded);
  if (error && !flags.json) for (const finding of findings) warn(describeFinding(finding));
  if (error)
    return reportError(masker.error(error), flags.json === true, {
      ...(http.response && { status }),
      ...routing,
      findings,
    });
  warnOfUnusedMaps(flags, [call.envelope, body?.document.source.text ?? '']);
  const message = {
    ...messageJson(body, limits, flags.exact),
    operation: call.operation?.name ?? null,
    status,
    ...routing,
    stack: stack ?? undefined,
    findings: flags.json ? [...masked, ...findings] : findings,
  };
  const code = printMessage(
    message,
    flags.json,
    `${status} ${statusText}, ${formatDuration(http.timing.total)}, ${formatBytes(bytes?.length ?? 0)}`,
  );
  const isSaved = await saveAttachments(body?.attachments ?? [], flags.saveAttachments);
  if (!isSaved) return exitCodes.usage;
  return status >= 400 ? exitCodes.failed : code;
}

async function buildCall(
  operands: string[],
  flags: Flags,
  limits: Limits,
  guesses: Guesses,
): Promise<{ call: Call; unloaded: Finding[] }> {
  const { namespace } = flags;
  const hasWsdl = namespace === undefined;
  const wsdlAddress = hasWsdl ? operands[0] : undefined;
  const name = (hasWsdl ? operands[1] : operands[0]) ?? '';
  if (operands.length !== (hasWsdl ? 2 : 1)) {
    throw new LatherError(
      'usage',
      'Give a WSDL and an operation, or --namespace, --endpoint and an operation.',
      'See lather call --help.',
    );
  }
  const given = new CallArguments(flags, limits);
  const values = flags.args === undefined ? {} : await given.read(flags.args, '--args');
  const headers = await Promise.all((flags.soapHeader ?? []).map((json) => given.read(json, '--soap-header')));
  const wsdl = wsdlAddress === undefined ? undefined : await loadWsdl(wsdlAddress, flags);
  if (wsdl) warnOfMiscasedImports(wsdl);

  const saml = flags.saml === undefined ? undefined : await readXmlInput(flags.saml, limits);
  const connection = scopeFrom(flags);
  const scope: Scope = {
    ...connection,
    settings: {
      ...connection.settings,
      encoding: encodingFrom(flags),
      security: securityFrom(flags, saml),
      charset: flags.charset,
      followRedirects: flags.redirects,
    },
    mappings: await mappingsFrom(flags, wsdl, limits),
  };
  const levels: Level[] = [{ layer: 'request', name: 'flags', scope }];
  const registry = registryOf(levels, wsdl?.schemas, name);
  const router = {
    namespace: namespace ?? '',
    soapVersion: flags.soap,
    encodingStyle: flags.literalXml ? ('literal-xml' as const) : undefined,
    methods: [{ name }],
  };
  const { binding, operation: named } = findOperation(wsdl ?? routerDefinition(router, registry), name, flags.binding);
  const operation = chooseOverload(binding, named, values);
  const unloaded = wsdl ? unloadedImportsOf(wsdl, operation) : [];
  for (const finding of unloaded) warn(describeFinding(finding));

  // The parts of the WSDL's policy that need no credentials are applied automatically.
  const policy = binding.policy?.();
  const version = flags.addressing ?? policy?.addressing;
  scope.settings = {
    ...scope.settings,
    addressing: version && { version },
    mtom: flags.mtom ?? (policy?.mtom === 'required' && !flags.dime),
    dime: flags.dime,
  };
  if (policy?.unmet.length)
    warn(`Warning: the WSDL's policy asks for ${listOf(policy.unmet, 'and')}, which Lather cannot meet.`);

  const options = {
    version: operation.soapVersion,
    registry,
    encoding: encodingOf(levels),
    onWarning: guesses.add,
    parts: given,
  };
  const headerNames = headers.flatMap((each) => Object.keys(each));
  const repeatedName = headerNames.find((key, index) => headerNames.indexOf(key) < index);
  if (repeatedName !== undefined)
    throw new LatherError('usage', `--soap-header gives ${repeatedName} twice.`, 'Give each header once.');
  const blocks: InputObject = Object.assign({}, ...headers);
  let envelope: string;
  if (flags.envelope === undefined) envelope = encodeMessage(usableMessages(operation).input, values, blocks, options);
  else {
    envelope = await readXmlInput(flags.envelope, limits);
    if (/^\s+<\?xml\s/.test(envelope))
      warn(
        `${flags.envelope}: White space stands before the XML declaration. It is sent so, and strict parsers refuse it.`,
      );
    scope.soapHeaders = encodeHeaders(operation.messages().input, blocks, options).map((block) => ({
      xml: writeXml(block, { prefixes: soapPrefixes(options.version) }),
    }));
  }

  const endpoint = flags.endpoint ?? binding.ports[0]?.address;
  if (!endpoint)
    throw new LatherError(
      'usage',
      wsdl ? `The WSDL gives no address for ${binding.name}.` : 'A call with no WSDL needs an address.',
      'Give one with --endpoint.',
    );
  if (flags.endpoint === undefined && !/^https?:|\{\{/i.test(endpoint))
    throw new LatherError(
      'usage',
      `The WSDL gives "${shorten(withoutPassword(endpoint))}" for ${binding.name}, which is not an HTTP address.`,
      'Give an endpoint with --endpoint.',
    );
  const variables = variablesFrom(flags.var, JSON.stringify([endpoint, envelope, flags.action, scope]));
  const call = {
    endpoint,
    envelope,
    action: flags.action,
    operation,
    registry,
    levels,
    variables,
    attachments: given.attachments,
    parts: given.parts,
    cookies: new Jar(),
    reportLosses: !flags.exact,
  };
  return { call, unloaded };
}

/** Among operations with the same name, chooses the one whose parameter names match the given values. */
function chooseOverload(binding: Binding, named: Operation, values: InputObject): Operation {
  const overloads = binding.operations.filter((each) => each.name === named.id);
  const given = Object.keys(values).sort().join();
  const takesGiven = ({ messages }: Operation): boolean => {
    const { body, wrapped } = messages().input;
    const type = body[0]?.type;
    const parameters = wrapped() && type?.kind === 'complex' ? fieldsOf(type).list.map((field) => field.element) : body;
    const parameterNames = parameters.map(({ name }) => name.local);
    return parameterNames.sort().join() === given;
  };
  if (overloads.length <= 1) return named;
  return overloads.find(takesGiven) ?? named;
}
