import type { editingMethods, Provenance, Sourced } from '#shared/contract/editing';
import type { Handlers } from '#shared/contract/method';
import { LatherError } from '#shared/errors';
import { megabyte } from '#shared/limits';
import {
  capturesOf,
  checksOf,
  encodingOf,
  httpHeadersOf,
  limitsOf,
  tlsOf,
  soapHeaderName,
  soapHeadersOf,
  timeoutOf,
  type Inherited,
  type Level,
} from '../settings/levels';
import { describePreview, maskedPreview } from '../exchange/preview';
import { complete } from '../soap/editing/complete';
import { isEnvelope, type EditingContext } from '../soap/editing/context';
import { formEdits, formRows } from '../soap/editing/form';
import { editedText } from '../soap/editing/form-edits';
import { includeField } from '../soap/editing/form-include';
import { searchHiddenFields } from '../soap/editing/form-search';
import { hover } from '../soap/editing/hover';
import { isLargeSample } from '../soap/editing/samples';
import { soapPrefixes, writeEnvelope } from '../soap/message/envelope';
import { rewriteRequest } from '../soap/message/rewrite';
import { sampleHeader, sampleRequest, type SampleOptions } from '../soap/message/sample-message';
import { validateMessage } from '../soap/validation/validate-message';
import { allOperations } from '../soap/wsdl/find-operation';
import type { HeaderLayout } from '../soap/wsdl/model';
import { unloadedImportsOf } from '../soap/wsdl/unloaded-imports';
import type { XmlElement } from '../soap/xml/element';
import { formatXml } from '../soap/xml/format';
import { clark, parseName } from '../soap/xml/names';
import { readMessageXml } from '../soap/xml/read-message';
import { writeXml } from '../soap/xml/writer';

import { callOf, type Resolved } from '../workspace/resolve-target';
import type { WorkerContext } from './worker/context';
import type { Operation } from '../soap/wsdl/model';

export function provenanceOf({ layer, name, id }: Level): Provenance {
  return { layer, name, id };
}

const sourced = <Value>({ value, level }: Inherited<Value>): Sourced<Value> => ({ value, from: provenanceOf(level) });

/** The headers that a request's operation declares. For a folder or a service, those of all the operations. */
function declaredHeaders({ operation, definition }: Resolved): HeaderLayout[] {
  const ofService = (): Operation[] => (definition ? allOperations(definition) : []);
  const operations = operation ? [operation] : ofService();
  return [
    ...new Map(
      operations.flatMap((each) => each.messages().input.headers).map((header) => [clark(header.element.name), header]),
    ).values(),
  ];
}

function editingContext(resolved: Resolved, root?: XmlElement): EditingContext {
  const { operation, definition, registry, levels } = resolved;
  const headers = declaredHeaders(resolved);
  const layout = operation && !operation.messages().broken ? operation.messages().input : undefined;
  const header =
    root && !isEnvelope(root) ? headers.find(({ element }) => element.name.local === root.local) : undefined;
  const encoded = header?.encoded ?? layout?.encoded ?? false;
  return {
    version: operation?.soapVersion ?? definition?.bindings[0]?.soapVersion ?? '1.1',
    registry: registry.forStyle(encoded),
    encoding: encodingOf(levels),
    encoded,
    layout,
    headers,
  };
}

function wellFormedRoot(xml: string): XmlElement {
  const { root, wellFormed, source } = readMessageXml(xml);
  if (root && wellFormed) return root;
  const {
    message = 'There is no XML.',
    line,
    column,
  } = source.findings.find(({ severity }) => severity === 'error') ?? {};
  throw new LatherError('not-xml', message, 'Correct it in the XML first.', { line, column });
}

export const editingHandlers: Handlers<typeof editingMethods, WorkerContext> = {
  'request.effective': async ({ target }, context) => {
    const { levels, endpoint, operation } = await context.resolve(target);
    const set = levels.flatMap((level) =>
      Object.entries(level.scope.settings ?? {}).flatMap(([key, value]) =>
        value === undefined ? [] : { key, value, level },
      ),
    );
    return {
      endpoint,
      action: operation?.action ?? '',
      style: operation && { soapVersion: operation.soapVersion, style: operation.style, use: operation.use },
      timeout: timeoutOf(levels),
      encoding: encodingOf(levels),
      settings: Object.fromEntries(set.map(({ key, value }) => [key, value])),
      origins: Object.fromEntries(set.map(({ key, level }) => [key, provenanceOf(level)])),
      tls: tlsOf(levels),
      httpHeaders: httpHeadersOf(levels).map(sourced),
      soapHeaders: soapHeadersOf(levels, operation?.name).map((each) => ({
        ...sourced(each),
        name: parseName(soapHeaderName(each.value)).local,
      })),
      captures: capturesOf(levels).map(sourced),
      checks: checksOf(levels).map(sourced),
    };
  },

  'request.sample': async ({ target, requiredOnly }, context) => {
    const { levels, operation, registry } = await context.resolve(target);
    if (!operation) return writeEnvelope('1.1', [], []);
    const options: SampleOptions = {
      registry,
      encoding: encodingOf(levels),
      omitHeader: isAddedBy(levels, operation.name),
    };
    const sample = sampleRequest(operation, { ...options, requiredOnly });
    if (requiredOnly !== undefined || !isLargeSample(sample)) return sample;
    return sampleRequest(operation, { ...options, requiredOnly: true });
  },

  'request.rewrite': async ({ target }, context) => {
    const resolved = await context.resolve(target);
    return rewriteRequest(target.request?.envelope ?? '', resolved, {
      operation: resolved.operation,
      registry: resolved.registry,
      encoding: encodingOf(resolved.levels),
    });
  },

  'request.validate': async ({ target }, context) => {
    const { operation, registry, levels, service, definition } = await context.resolve(target);
    const size = definition?.documents.reduce((sum, { bytes }) => sum + bytes.length, 0) ?? 0;
    const envelope = target.request?.envelope ?? '';
    const operations = operation && !operation.messages().broken ? [operation] : [];
    const { problems } = await validateMessage(envelope, {
      registry,
      operations,
      direction: 'request',
      // libxml2 takes seconds to compile a huge schema, during which the form and completion would wait.
      engine: size > megabyte ? 'model' : undefined,
      omitHeader: operation && isAddedBy(levels, operation.name),
      nestingLevels: limitsOf(levels).nestingLevels,
    });
    // The values of variables and attachments are not known yet, and a {{{raw}}} variable may supply whole elements.
    const judged = problems.filter(
      ({ message, rule }) => !/\{\{|"cid:/.test(message) && !(rule === 'missing-element' && envelope.includes('{{{')),
    );
    // These are shown beside the envelope, so their places in the WSDL are left out.
    const unloaded = (definition && operation ? unloadedImportsOf(definition, operation) : []).map(
      ({ rule, severity, message }) => ({ rule, severity, message, line: 1 }),
    );
    return { problems: [...unloaded, ...judged], againstContract: operations.length > 0 && !service?.router };
  },

  'request.preview': async ({ target }, context) => {
    return describePreview(
      await maskedPreview(callOf(await context.resolve(target), await context.surroundings(target.id))),
    );
  },

  'headers.declared': async ({ target }, context) => {
    const resolved = await context.resolve(target);
    const { version, headers, encoding } = editingContext(resolved);
    return headers.flatMap((header) =>
      sampleHeader(version, header, { registry: resolved.registry, encoding }).flatMap((node) =>
        node.kind === 'element'
          ? { name: node.name.local, xml: writeXml(node, { prefixes: soapPrefixes(version) }) }
          : [],
      ),
    );
  },

  'xml.format': ({ xml }) => formatXml(wellFormedRoot(xml)).text,
  'xml.complete': async ({ target, xml, offset }, context) =>
    complete(xml, offset, editingContext(await context.resolve(target), readMessageXml(xml).root)),
  'xml.hover': async ({ target, xml, offset }, context) =>
    hover(xml, offset, editingContext(await context.resolve(target), readMessageXml(xml).root)),

  'form.rows': async ({ target, xml, toggled, expandAll }, context) => {
    const root = wellFormedRoot(xml);
    return formRows(root, editingContext(await context.resolve(target), root), toggled, expandAll);
  },

  'form.search': async ({ target, xml, search }, context) => {
    const root = wellFormedRoot(xml);
    return searchHiddenFields(root, editingContext(await context.resolve(target), root), search);
  },

  'form.include': async ({ target, xml, key, path }, context) => {
    const root = wellFormedRoot(xml);
    return includeField(root, editingContext(await context.resolve(target), root), key, path);
  },

  'form.edit': async ({ target, xml, key, action }, context) => {
    const root = wellFormedRoot(xml);
    const edited = editedText(xml, formEdits(root, editingContext(await context.resolve(target), root), key, action));
    if (edited === undefined)
      throw new LatherError(
        'invalid-value',
        'The value has a character that XML cannot carry.',
        'Remove it, or send the value as base64.',
      );
    return edited;
  },
};

/** Whether a declared header is one that the settings add when the request is sent. */
function isAddedBy(levels: readonly Level[], operation: string): SampleOptions['omitHeader'] {
  const enabled = soapHeadersOf(levels, operation).filter(({ value }) => value.enabled !== false);
  const added = new Set(enabled.map(({ value }) => soapHeaderName(value)));
  return ({ element }) => added.has(clark(element.name));
}
